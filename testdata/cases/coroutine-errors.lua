-- failures of every kind leave coroutines in the right state
local co = coroutine.create(function() local x; x.y = 1 end)
print(coroutine.resume(co)) print(coroutine.status(co), coroutine.resume(co))
print(debug.traceback(co))
co = coroutine.create(function() return coroutine.resume(co) end)
print(coroutine.resume(co))
local f = coroutine.wrap(function() end)
f() print(pcall(f)) print(pcall(function() f() end))
local t = {}
print(select(2, pcall(coroutine.wrap(function() error(t) end))) == t)
print(pcall(coroutine.create, print)) print(pcall(coroutine.resume, 1)) print(pcall(coroutine.status)) print(pcall(coroutine.wrap))
print(pcall(coroutine.yield)) print(pcall(function() coroutine.yield() end))
print(coroutine.resume(coroutine.create(function() for _ in coroutine.yield do end end)))
print(coroutine.resume(coroutine.create(function() table.sort({1, 2, 3}, function() coroutine.yield() end) end)))
print(coroutine.resume(coroutine.create(function() return setmetatable({}, {__concat = coroutine.yield}) .. "x" end)))
local get
coroutine.resume(coroutine.create(function() local v = "kept"; get = function() return v end; error("x") end))
collectgarbage()
print(get())
