-- A number computed in the middle of an expression keeps its value wherever it ends up.
local seen = {}
local function note(...)
  for _, value in ipairs{...} do
    if type(value) == "number" then seen[#seen + 1] = value end
  end
  local a, b = 7, 11
  return (a * b + a * a) - (b * b - a / 2)
end
local object = setmetatable({}, {__add = note, __mul = note, __index = note, __unm = note})
local x, y, t = 2, 3, {}
for i = 1, 3 do
  t[#t + 1] = x * i + object
  t[#t + 1] = x * y * i + (y * i + object[i * 5] * (i * i + object))
  t[#t + 1] = i * 2 - (i * 3 - (i * 4 - (i * 5 - (i * 6 - (i * 7 - (i * 8 - (i * 9 - (i * 10 - (i * 11 - -object)))))))))
  t[#t + 1] = i * 2 - (i * 3 - (i * 4 - (i * 5 - (i * 6 - (i * 7 - (i * 8 - (i * 9 - (i * 10 - (i * 11 - x)))))))))
  t[i * 100], x = x * y, x + i
end
print(table.concat(seen, " "))
print(table.concat(t, " "), t[100], t[200], t[300])
