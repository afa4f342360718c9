-- a table with keys coming and going stays right
local set, size, sum = {}, 0, 0
for i = 1, 30000 do
  set["k" .. i], size = i, size + 1
  if size > 50 then
    local k, v = next(set)
    set[k], size, sum = nil, size - 1, sum + v
  end
end
for _, v in pairs(set) do sum = sum + v end
print(size, sum)
