local total = 0
for i = 1, 70000 do
  total = total + #string.format("%d: %s is %5.2f%% of %-8s|%x", i, "name", i / 7, "all", i)
  total = total + #string.format("%q %05d", "text", i)
end
print(total)
