-- However a metatable comes by its __mode, its tables are cleared unasked.
local function isCleared(metatable, weaken)
	local cache = setmetatable({}, metatable)
	collectgarbage()
	weaken(metatable)
	local function fill() cache[1] = {} end
	fill()
	for _ = 1, 1e5 do
		if not cache[1] then break end
		local garbage = {("x"):rep(10000)}
	end
	return cache[1] == nil
end

local function onceWeak()
	local metatable = {__mode = "k"}
	metatable.__mode = nil
	return metatable
end

local key = "__mode"
for _, weaken in ipairs{
	function(metatable) metatable.__mode = "v" end,
	function(metatable) metatable[key] = "v" end,
	function(metatable) rawset(metatable, key, "v") end,
} do
	print(isCleared({name = "cache"}, weaken), isCleared(onceWeak(), weaken))
end
