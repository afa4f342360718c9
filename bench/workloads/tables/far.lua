-- Tables with one large key each.
local count = 0
for _ = 1, 20000 do
  local tables = {}
  for i = 1, 20 do tables[i] = { [9000000 - i] = i } end
  count = count + #tables
end
print(count)
