-- values pass both ways in any number
local function count(...) return select("#", ...), ... end
local co = coroutine.wrap(function(...)
  print(count(...))
  print(count(coroutine.yield()))
  local a, b, c = coroutine.yield(nil, nil)
  print(a, b, c)
  coroutine.yield(count(unpack({}, 1, 3000)))
  local function tail(...) return coroutine.yield(...) end
  local d, e = tail("tail")
  print(d, e, (tail()))
  print(count(tail()))
  return 1, nil
end)
print(count(co(1, nil))) print(count(co(nil, 2, nil))) print((co(1, 2, 3, 4)))
print(co()) print(co("d")) print(co("x", "y")) print(count(co(1, 2, 3)))
print(coroutine.running())
local self
self = coroutine.create(function() print(coroutine.running() == self, coroutine.status(self)) end)
print(coroutine.status(self), coroutine.resume(self))
local function deep(n) if n == 0 then return coroutine.yield("bottom") end return 1 + deep(n - 1) end
co = coroutine.wrap(deep)
print(co(15000), co(0))
local callable = setmetatable({}, {__call = function(_, v) return coroutine.yield(v) + 1 end})
co = coroutine.wrap(function() return (callable(1)) end)
print(co(), co(5))
