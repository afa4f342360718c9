-- a message names a field only up to a zero byte
local t = {}
print(pcall(function() return t["a\0b"].c end))
