-- Sorting by a comparator that calls a function.
local function score(record) return record.key % 1000 + #record.name end
local records, seed = {}, 1
for i = 1, 40000 do
  seed = seed * 16807 % 2147483647
  records[i] = { key = seed, name = "n" .. i }
end
table.sort(records, function(a, b) return score(a) < score(b) end)
print(records[1].name)
