-- getinfo describes functions and levels
local function show(info)
  local keys = {}
  for k, v in pairs(info) do keys[#keys + 1] = k .. "=" .. (type(v) == "function" and "f" or tostring(v)) end
  table.sort(keys)
  print(table.concat(keys, " "))
end
local function at(level) show(debug.getinfo(level)) end
show(debug.getinfo(print)) show(debug.getinfo(at)) at(0) at(1) at(2) at(3)
print(debug.getinfo(3), debug.getinfo(100))
local t = {field = at}
function t:method() at(2) end
global = at
t.field(1) t:method() global(1);
(function() return at(1) end)();
(function() return at(2) end)()
for _ in function() at(2) end do end
local _ = setmetatable({}, {__index = function() at(2) end}).x
local lines = {}
for line in pairs(debug.getinfo(show, "L").activelines) do lines[#lines + 1] = line end
table.sort(lines)
print(unpack(lines))
print(pcall(debug.getinfo, 1, "?")) print(pcall(debug.getinfo, {})) print(pcall(debug.getinfo, 1, "l?S"))
