-- Recursion: backtracking, and permutations.
local function queens(n)
  local columns, rising, falling = {}, {}, {}
  local function place(row)
    if row > n then return 1 end
    local count = 0
    for column = 1, n do
      if not (columns[column] or rising[row + column] or falling[row - column]) then
        columns[column], rising[row + column], falling[row - column] = true, true, true
        count = count + place(row + 1)
        columns[column], rising[row + column], falling[row - column] = nil, nil, nil
      end
    end
    return count
  end
  return place(1)
end

local function permutations(list, n)
  if n == 1 then return list[1] < list[2] and 1 or 0 end
  local count = 0
  for i = 1, n do
    list[i], list[n] = list[n], list[i]
    count = count + permutations(list, n - 1)
    list[i], list[n] = list[n], list[i]
  end
  return count
end
print(queens(10), permutations({ 1, 2, 3, 4, 5, 6, 7, 8, 9 }, 9))
