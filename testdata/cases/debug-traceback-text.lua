-- tracebacks name functions, mark tail calls and shorten deep stacks
local function show(...) print(debug.traceback(...)) end
local t = {}
function t.field() show("message") end
function t:method() return t.field() end
function global() t:method() end
pcall(global)
show() show("from two", 2) show("from zero", 0) show(12) show(nil) show("past the end", 50)
local function deep(n, level) if n == 0 then show("", level) else deep(n - 1, level) end end
deep(18, 1) deep(19, 1) deep(20, 1) deep(30, 3) deep(30, 14)
local function spin(n) if n == 0 then show("") else return spin(n - 1) end end
spin(100000)
local co = coroutine.create(function() local function wait() coroutine.yield() end wait() end)
print(debug.traceback(co))
coroutine.resume(co)
print(debug.traceback(co)) print(debug.traceback(co, "waiting", 1))
coroutine.wrap(function() show("inside") end)()
print(xpcall(function() return #nil end, debug.traceback))
print(xpcall(function() return "x" .. setmetatable({}, {__concat = function() error("deep") end}) end, debug.traceback))
