-- in random graphs of objects, collections clear and finalize what 5.1's do
local seed = 1
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

-- Each kind of object has a number and a table of links.
local function open(object)
  if type(object) == "function" then return object() end
  if type(object) == "userdata" then object = getmetatable(object) end
  return object.number, object.links
end

local function checksum(object, seen)
  if seen[object] then return 0 end
  seen[object] = true
  local sum, links = open(object)
  for key, value in pairs(links) do
    if type(key) ~= "number" then sum = sum + checksum(key, seen) end
    if value ~= true then sum = sum + checksum(value, seen) end
  end
  return sum
end

local log, roots, weakKeys, weakValues

local function make(number)
  local links, kind = {}, random(3)
  if kind == 1 then return {number = number, links = links} end
  if kind == 2 then return function() return number, links end end
  local proxy = newproxy(true)
  local inside = getmetatable(proxy)
  inside.number, inside.links = number, links
  function inside.__gc(self)
    log[#log + 1] = number .. ":" .. checksum(self, {}) .. ":" .. tostring(weakKeys[self])
  end
  return proxy
end

local function build()
  local objects = {}
  for i = 1, 24 do objects[i] = make(i) end
  for i, object in ipairs(objects) do
    local _, links = open(object)
    for _ = 2, random(3) do
      if random(3) == 1 then links[objects[random(24)]] = true else links[#links + 1] = objects[random(24)] end
    end
    weakKeys[object], weakValues[i] = i, object
  end
  roots = {objects[random(24)], objects[random(24)]}
end

local function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end

for round = 1, 12 do
  collectgarbage("stop")
  log, weakKeys, weakValues = {}, setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"})
  coroutine.wrap(build)()
  for step = 1, 4 do
    collectgarbage()
    collectgarbage("stop")
    log[#log + 1] = "[" .. count(weakKeys) .. " " .. count(weakValues) .. "]"
    roots[step] = nil
  end
  print(round, table.concat(log, " "))
end
