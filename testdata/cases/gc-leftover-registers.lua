-- What an earlier call left in the registers keeps nothing alive.
local weak = setmetatable({}, {__mode = "v"})

local function fill()
	local a, b, c, d, e, f, g, h, object = 1, 2, 3, 4, 5, 6, 7, 8, {}
	weak[1] = object
end

local function wait()
	for _ = 1, 3e7 do
		if not weak[1] then break end
		local garbage = {}
	end
	print(weak[1] == nil, 1, 2, 3, 4, 5, 6, 7, 8, 9)
end

fill()
wait()
