-- Resuming one coroutine.
local numbers = coroutine.wrap(function()
  for i = 1, 1000000 do coroutine.yield(i) end
end)
local sum = 0
for _ = 1, 1000000 do sum = sum + numbers() end
print(sum)
