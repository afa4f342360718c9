-- A list of twelve million items, and one filled from its end.
local list, backwards = {}, {}
for i = 1, 12000000 do list[#list + 1] = i % 2 == 0 end
for i = 500000, 1, -1 do backwards[i] = i end
print(#list, #backwards)
