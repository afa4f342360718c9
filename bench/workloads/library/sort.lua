local numbers, words, records, seed = {}, {}, {}, 1
for i = 1, 40000 do
  seed = seed * 16807 % 2147483647
  numbers[i] = seed
  if i <= 20000 then words[i], records[i] = "w" .. seed, { key = seed } end
end
table.sort(numbers)
table.sort(words)
table.sort(records, function(a, b) return a.key > b.key end)
print(numbers[1], words[1], records[1].key)
