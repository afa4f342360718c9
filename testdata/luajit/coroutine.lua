local yield = coroutine.yield

-- Prints all that a body yields and returns, and answers each yield with a count.
local function drive(name, body, ...)
  local co, count = coroutine.create(body), 0
  print(name, coroutine.resume(co, ...))
  while coroutine.status(co) == "suspended" do
    count = count + 1
    print(name, coroutine.resume(co, count))
  end
end

drive("pcall", function() return pcall(function(a) return a, yield("in") end, "a") end)
drive("pcall of yield", function() return "got", pcall(yield, 1, 2) end)
drive("nested", function() return pcall(pcall, function() yield() error({} == nil) end) end)
drive("error after", function() print(pcall(function() error("at " .. yield()) end)) return yield("later") end)
drive("xpcall", function() return xpcall(function(a) error(a .. yield(a), 0) end, string.upper, "x") end)
drive("iterator", function() for a in function(_, n) return n < 2 and yield(n) or nil end, nil, 0 do print(a) end end)

local events = {}
for event in ("add sub mul div mod pow unm concat eq lt le call index newindex"):gmatch("%a+") do
  events["__" .. event] = function() return (yield(event)) end
end
local a, b = setmetatable({}, events), setmetatable({}, events)
drive("arithmetic", function() return a + 1, 1 - a, a * a, a / 1, a % 1, a ^ 1, -a end)
drive("others", function() a.x = 1 return "<" .. a .. "x" .. b .. ">", a == b, a ~= b, a < b, a >= b, a(), a.x end)

-- Any function can be a body.
drive("type", type, 1)
drive("yield", yield, "only")
drive("error", error, "boom", 0)
drive("pcall body", pcall, function() return yield("deep") end)
print(coroutine.wrap(string.rep)("a", 2), pcall(coroutine.wrap(error), {} == nil))

print(coroutine.isyieldable())
drive("isyieldable", function()
  local inSort, inGsub
  table.sort({ 1, 2 }, function() inSort = coroutine.isyieldable() end)
  string.gsub("a", "a", function() inGsub = coroutine.isyieldable() end)
  local inIndex = setmetatable({}, { __index = function() return (coroutine.isyieldable()) end }).x
  return coroutine.isyieldable(), select(2, pcall(coroutine.isyieldable)), inIndex, inSort, inGsub
end)
drive("sort", function() return pcall(table.sort, { 1, 2, 3 }, yield) end)

-- tostring passes on its metamethod's yields, results and errors.
local function shownBy(method) return setmetatable({}, { __tostring = method }) end
local talker = shownBy(function() return "<" .. tostring((yield("name?"))) .. ">", "second" end)
drive("tostring", function() local a, b, c = tostring(talker) return a, b, c, tostring(talker, "ignored") end)
drive("tostring in tostring", function() return tostring(shownBy(function() return tostring(talker) .. "!" end)) end)
drive("tostring as the body", tostring, talker)
drive("tostring that fails later", function()
  local ok, message = pcall(tostring, shownBy(function() yield("soon") error("late", 0) end))
  return ok, message, yield("after")
end)
drive("tostring without results", function() return select("#", tostring(shownBy(function() yield() end))) end)
drive("tostring from Go", function() return (pcall(print, talker)), (pcall(string.format, "%s", talker)) end)
local waiting = coroutine.create(tostring)
coroutine.resume(waiting, talker)
print(coroutine.status(waiting), coroutine.resume(waiting, 1))
