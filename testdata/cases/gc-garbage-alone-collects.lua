-- A loop may make garbage until a weak entry goes, or a finalizer runs.
local function waitFor(done)
	for _ = 1, 1e7 do
		if done() then return true end
		local garbage = {}
	end
	return false
end

local weak = setmetatable({}, {__mode = "v"})
coroutine.wrap(function() weak[1] = {} end)()
print(waitFor(function() return not weak[1] end))

local finalized = false
coroutine.wrap(function() getmetatable(newproxy(true)).__gc = function() finalized = true end end)()
print(waitFor(function() return finalized end))
