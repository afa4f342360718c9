-- endless recursion of every kind is an error
local function try(name, f, ...) print(name, pcall(f, ...)) end
local function plain() return 1 + plain() end
try("plain", plain)
local function protected() error(select(2, pcall(protected)), 0) end
try("pcall", protected)
local mt = {}
local a, b = setmetatable({}, mt), setmetatable({}, mt)
function mt.__index(t, k) return t[k] end
function mt.__newindex(t, k, v) t[k] = v end
function mt.__add(x, y) return x + y end
function mt.__concat(x, y) return x .. y end
function mt.__lt(x, y) return x < y end
function mt.__eq(x, y) return x == y end
function mt.__tostring(x) return (tostring(x)) end
function mt.__call(x) return (x()) end
try("index", function() return a.x end) try("newindex", function() a.x = 1 end)
try("add", mt.__add, a, b) try("concat", mt.__concat, a, b) try("lt", mt.__lt, a, b) try("eq", mt.__eq, a, b)
try("call", a)
print(select(2, pcall(tostring, a)):match("C stack overflow"))
local function replace() return (("x"):gsub(".", replace)) end
try("gsub", replace)
local function iterate() for _ in iterate do end end
try("for", iterate)
local function resume() error(select(2, coroutine.resume(coroutine.create(resume))), 0) end
try("resume", resume)
local function wrap() coroutine.wrap(wrap)() end
print(select(2, pcall(wrap)):match("C stack overflow$"))
print(coroutine.resume(coroutine.create(plain)))
local loop = {}
setmetatable(loop, {__index = loop, __newindex = loop})
try("index chain", function() return loop.x end) try("newindex chain", function() loop.x = 1 end)
