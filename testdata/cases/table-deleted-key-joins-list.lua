-- A key that was hashed and deleted comes back once the list has grown to it.
local function record() return {a = 1, b = 2, c = 3, d = 4, e = 5} end

local t = record()
t[70] = "first"
t[70] = nil
for i = 1, 66 do t[i] = i end
t[70] = "again"
t[71] = "next"
print(t[70], t[71])

t = record()
t[20] = "first"
t[20] = nil
for i = 1, 20 do t[i] = i end
local visited = 0
for key in pairs(t) do
	if key == 20 then table.remove(t) end
	visited = visited + 1
end
print(visited)
