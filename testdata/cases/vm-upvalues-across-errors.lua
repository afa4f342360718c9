-- an error closes the upvalues of the frames it ends, and no others
local outer, getters = 0, {}
local function bump() outer = outer + 1 end
local function fail(depth)
  local mine = depth
  getters[#getters + 1] = function() return mine end
  if depth == 0 then local _ = nil .. "x" end
  fail(depth - 1)
end
for _, protect in ipairs{pcall, function(f) return xpcall(f, bump) end, function(f) return xpcall(f, error) end,
  function(f) return coroutine.resume(coroutine.create(f)) end, function(f) return pcall(coroutine.wrap(f)) end, load} do
  getters = {}
  protect(function() fail(9) end)
  outer = outer + 10
  bump()
  local sum = 0
  for _, get in ipairs(getters) do sum = sum + get() end
  print(outer, sum)
end
