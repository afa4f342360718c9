local inspect = require "inspect"
local t = { 1, 2.5, "a\0\n\"'\200", { {} }, print, io.stdout, coroutine.create(function() end), [1e100] = -1 / 0, ["end"] = false }
t.self = t
print(inspect(setmetatable(t, { __index = t[4] })))
print(inspect({ string = string, math = math, os = os, io = io, table = table }, { indent = "\t" }))
print(inspect({ a = { b = { c = 1 } } }, { depth = 2 }))
