local sum = 0
for i = 1, 250000 do
  local point, pair, grown = { x = i, y = i + 1 }, { i, 2 }, {}
  grown[1] = point.y
  sum = sum + point.x + pair[2] + grown[1]
end
print(sum)
