local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end
local counter = { count = 0 }
function counter:add(n) self.count = self.count + n end
for i = 1, 500000 do counter:add(i) end
print(fibonacci(29), counter.count)
