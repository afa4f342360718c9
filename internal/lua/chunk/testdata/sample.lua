-- The source of the chunks beside it. It uses nearly every opcode.
local function sum(...)
  local total, first = 0
  first = ...
  for _, n in ipairs { ... } do total = total + n end
  return total, first
end
local point = { x = 3, y = -4.5, visible = true }
function point:area() return self.x * self.y / 2 end
local counters = {}
for i = 1, 2 do
  counters[i] = function() i = i ^ 2 % 3 - 1 return i end
end
shown = not point.hidden and #counters <= 2
local function describe(value) return tostring(value or shown == nil) end
local small = point.x < -point.y
return describe(nil) .. " " .. point:area() .. " " .. counters[2](), small, shown, sum(1, 2, 3)
