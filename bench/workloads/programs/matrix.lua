-- Nested lists: a product, and an edit distance.
local function matrix(n, seed)
  local rows = {}
  for i = 1, n do
    rows[i] = {}
    for j = 1, n do rows[i][j] = (i * seed + j) % 13 / 4 end
  end
  return rows
end
local n = 160
local a, b, product = matrix(n, 3), matrix(n, 7), {}
for i = 1, n do
  local row, result = a[i], {}
  for j = 1, n do
    local sum = 0
    for k = 1, n do sum = sum + row[k] * b[k][j] end
    result[j] = sum
  end
  product[i] = result
end

local previous = {}
for j = 0, 600 do previous[j] = j end
for i = 1, 600 do
  local current = { [0] = i }
  for j = 1, 600 do
    current[j] = math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (i * 7 % 5 == j % 5 and 0 or 1))
  end
  previous = current
end
print(product[n][n], previous[600])
