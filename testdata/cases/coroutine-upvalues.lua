-- closures share the locals of a coroutine that waits, grows or has ended
local get, set
local co = coroutine.wrap(function()
  local v = 1
  get, set = function() return v end, function(n) v = n end
  coroutine.yield()
  local function grow(n) if n > 0 then grow(n - 1) end end
  grow(500)
  v = v + 1
  coroutine.yield()
  v = v * 2
end)
co() set(10) co() print(get()) co()
for i = 1, 50 do coroutine.wrap(function(a, b, c) local d = i end)(i, i, i) end
print(get())
