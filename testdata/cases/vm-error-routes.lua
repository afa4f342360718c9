-- An error reaches the nearest protected call, and leaves all as it was, from wherever it is raised.
local function fail(...) error(...) end
local function through(event) return setmetatable({}, { [event] = function() fail("in " .. event) end }) end

local routes = {
  function() error("direct") end,
  function() return error("tail", 0) end,
  function() fail("two levels", 2) end,
  function() return fail("a tail call's level", 2) end,
  function() assert(false) end,
  function() return assert(nil, "asserted") end,
  function() error() end,
  function() return through("__index").x end,
  function() through("__newindex").x = 1 end,
  function() return "a" .. through("__concat") .. "b" end,
  function() through("__call")() end,
  function() return tostring(through("__tostring")) end,
  function() return setmetatable({}, { __index = error })[0] end,
  function() for _ in fail, "iterator", 1 do end end,
  function() for _ in error, "Go iterator", 0 do end end,
  function() table.sort({ 1, 2, 3 }, function() fail("sort") end) end,
  function() string.gsub("text", ".+", error) end,
  function() coroutine.wrap(fail)("wrapped") end,
  function() fail(select(2, coroutine.resume(coroutine.create(fail), "resumed"))) end,
  function() pcall(fail, "inner") fail("outer") end,
  function() xpcall(fail, fail) fail("after a failed handler") end,
  function() pcall(type, 1) table.sort({ 1, 2 }, function() fail("after a pcall") end) end,
  function() debug.sethook(function() debug.sethook() fail("hook") end, "l")
    return 1
  end,
}

local function try(route)
  local shared = 0
  local function bump() shared = shared + 1 end
  local read
  local ok, value = pcall(function()
    local inner = "closed"
    function read() return inner end
    route()
  end)
  bump()
  local handled = select(2, xpcall(route, function(problem) return debug.getinfo(2, "S").what .. " " .. type(problem) end))
  return ok, type(value) == "table" and "table" or value, handled, shared, read()
end

for _, route in ipairs(routes) do
  print(try(route))
  local thread = coroutine.wrap(function() coroutine.yield(try(route)) return "goes on" end)
  print(thread())
  print(thread())
end
print(pcall(error, "bare"))
print(pcall(pcall, assert, false, "twice"))
print(coroutine.resume(coroutine.create(function() return pcall(coroutine.yield) end)))
