-- A table whose metatable gets its __mode afterwards is cleared unasked too.
local metatable = {name = "cache"}
local cache = setmetatable({}, metatable)
metatable.__mode = "v"

local function fill() cache[1] = {} end
fill()
for _ = 1, 1e5 do
	if not cache[1] then break end
	local garbage = {("x"):rep(10000)}
end
print(cache[1] == nil)
