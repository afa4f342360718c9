local count = 0
for _ = 1, 6 do
  local limit, isPrime = 400000, {}
  for i = 2, limit do isPrime[i] = true end
  for i = 2, limit do
    if isPrime[i] then
      count = count + 1
      for multiple = i * i, limit, i do isPrime[multiple] = false end
    end
  end
end
print(count)
