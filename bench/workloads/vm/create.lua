-- Making coroutines.
local function body(n) return coroutine.yield(n) + 1 end
local sum = 0
for i = 1, 80000 do
  local co = coroutine.create(body)
  local _, first = coroutine.resume(co, i)
  local _, second = coroutine.resume(co, first)
  sum = sum + second
end
print(sum)
