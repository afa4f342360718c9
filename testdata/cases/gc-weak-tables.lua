-- weak entries go when nothing else holds their objects
local function count(t) local n = 0; for _ in pairs(t) do n = n + 1 end; return n end
local kept = {}
local function fill(t)
  for _, make in ipairs{function() return {} end, function() return function() return t end end, newproxy,
    function() return coroutine.create(function() end) end} do
    t[#t + 1], t[tostring(make)], t[make()], t[make()] = make(), make(), true, kept
  end
  t[kept], t.text, t.number, t.kept = 1, ("x"):rep(3), 1.5, kept
  return t
end
for _, mode in ipairs{"k", "v", "kv", ""} do
  local t = fill(setmetatable({}, {__mode = mode}))
  collectgarbage()
  print(mode, count(t), t[kept], t.text, t.kept == kept)
end
local late = setmetatable({}, {})
getmetatable(late).__mode = "v"
local strong, holder = {}, nil
local function place()
  local key, captured, waiting = {}, {}, {}
  late.key, late.captured, late.waiting = key, captured, waiting
  strong[key] = true
  strong[key] = nil
  holder = {function() return captured end, coroutine.wrap(function(v) coroutine.yield() end)}
  holder[2](waiting)
end
place()
collectgarbage()
print(late.key, type(late.captured), type(late.waiting))
holder = nil
collectgarbage()
print(next(late))
local selfish = setmetatable({}, {__mode = "k"})
do local key = {}; selfish[key] = {key} end
collectgarbage()
print(count(selfish))
