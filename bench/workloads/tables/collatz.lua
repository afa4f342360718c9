local lengths = { 1 }
local function length(n)
  if not lengths[n] then lengths[n] = 1 + length(n % 2 == 0 and n / 2 or 3 * n + 1) end
  return lengths[n]
end
local longest = 0
for n = 1, 100000 do longest = math.max(longest, length(n)) end
print(longest)
