-- Walking keys that lie far apart.
local t, sum = {}, 0
for i = 1, 200 do t[i * 40000] = i end
for _ = 1, 10000 do
  for _, value in pairs(t) do sum = sum + value end
end
print(sum)
