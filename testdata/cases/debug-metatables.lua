-- the debug library passes protection, and reaches every type
local t = setmetatable({}, {__metatable = "locked"})
print(getmetatable(t), type(debug.getmetatable(t)), pcall(setmetatable, t, {}))
print(debug.setmetatable(t, nil), getmetatable(t), debug.getmetatable(1))
debug.setmetatable(1, {__index = math, __call = function(n) return -n end})
print((2.5):floor(), (3)())
debug.setmetatable(1, nil)
local p, env = newproxy(), {}
print(debug.setfenv(p, env) == p, debug.getfenv(p) == env, debug.getfenv(1), pcall(debug.setfenv, 1, env))
print(debug.getregistry()._LOADED == package.loaded)
