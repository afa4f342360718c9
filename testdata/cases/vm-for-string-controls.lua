-- strings that spell numbers can control a loop
for i = "1", "3" do io.write(type(i), i, " ") end
for i = 10, "010", "0x5" do io.write(i, " ") end
local limit = "2"
for i = 1, limit do io.write(i, " ") end
print(type(limit))
