-- print converts by tostring, one value at a time
print() print(nil, true, 1e100, -0.5, "a\0b")
print(setmetatable({}, {__tostring = function() io.write("<") return "object" end}), 2)
print(setmetatable({}, {__tostring = function() return 7 end}))
print(pcall(print, 1, setmetatable({}, {__tostring = function() return {} end})))
print(tostring(setmetatable({}, {__tostring = function() end})))
print(pcall(tostring, setmetatable({}, {__tostring = 1})))
getmetatable("").__tostring = function(s) return "[" .. s .. "]" end
print("text")
getmetatable("").__tostring = nil
local saved = tostring
tostring = nil
local ok, message = pcall(print, 1)
tostring = saved
print(ok, message)
