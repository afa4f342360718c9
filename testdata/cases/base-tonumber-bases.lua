-- other bases follow strtoul
for _, c in ipairs{{"ff", 16}, {"0xff", 16}, {"0x", 16}, {" 101 ", 2}, {"102", 2}, {"zz", 36}, {"-1", 16}, {"+7", 8},
  {"", 8}, {"1 1", 2}, {"1.0", 2}, {11, 2}, {"1_0", 2}, {("f"):rep(20), 16}, {("f"):rep(20) .. "g", 16}, {"1e1", 10}, {"+-1", 3}} do
  print(c[1], c[2], tonumber(c[1], c[2]))
end
print(pcall(tonumber, "1", 1)) print(pcall(tonumber, "1", 37)) print(tonumber({}), tonumber(nil))
