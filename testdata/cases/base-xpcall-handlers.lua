-- a handler runs on the failed stack, and its own errors come back to it
print(xpcall(function() return 1, 2 end, print))
print(xpcall(function(...) return select("#", ...) end, print, "ignored"))
print(xpcall(function() local secret = 5; error("e") end, function(m) return m .. select(2, debug.getlocal(3, 1)), 2 end))
print(xpcall(error, function() end))
print(xpcall(error, error)) print(xpcall(error, nil)) print(xpcall(nil, function(m) return "got " .. m end))
local tries = 0
print(xpcall(error, function(m) tries = tries + 1; if tries < 3 then error("again", 0) end; return m .. tries end))
local function endless() return 1 + endless() end
print(xpcall(endless, function(m) return "handled " .. m end))
print(xpcall(endless, endless))
print(pcall(pcall, error, "inner")) print(pcall(42)) print(pcall(setmetatable({}, {__call = function(_, a) return a end}), 3))
