-- every basic function checks its arguments in 5.1's words
local names = {"assert", "getfenv", "getmetatable", "ipairs", "load", "loadstring", "newproxy", "next", "pairs",
  "pcall", "rawequal", "rawget", "rawset", "select", "setfenv", "setmetatable", "tonumber", "tostring", "type",
  "unpack", "xpcall", "error"}
local function show(ok, first, ...)
  if ok and type(first) ~= "number" and type(first) ~= "boolean" then first = type(first) end
  if type(first) == "table" then first = "table" end
  return ok, first, select("#", ...)
end
for _, name in ipairs(names) do
  local f = _G[name]
  print(name, 0, show(pcall(function() return f() end)))
  print(name, 1, show(pcall(function() return f(nil) end)))
  print(name, 2, show(pcall(function() return f(false, "x") end)))
  print(name, 3, show(pcall(function() return f({}, 7) end)))
  print(name, 4, show(pcall(function() return f(-5, {}) end)))
end
print(pcall(collectgarbage, "everything"))
print(pcall(function() local t = {set = setmetatable}; t:set(1) end))
print(pcall(function() local t = {rep = string.rep}; t:rep(1) end))
print(pcall(function() for _ in next, 1 do end end))
