-- The argument is a data file of 10,000 rows.
local count = 0
for _ = 1, 3 do count = count + #dofile(arg[1]) end
print(count)
