local sum = 0
for i = 1, 3000000 do
  sum = (sum + i * 3) % 1000003
  if i % 7 == 0 then sum = sum + 1 end
end
print(sum)
