-- Prints one line for each of many seeded random calls: the arguments and the
-- outcome. The kind of call, the seed and the count come on standard input.

local kind, seed, count = io.read("*l", "*n", "*n")
local random = math.random
math.randomseed(seed)

local function pick(list) return list[random(#list)] end

local function join(most, make)
  local parts = {}
  for i = 1, random(0, most) do parts[i] = make() end
  return table.concat(parts)
end

local function show(...)
  local shown = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    shown[i] = type(value) == "string" and ("%q"):format(value):gsub("\n", "n")
      or type(value) == "number" and ("%.17g"):format(value)
      or type(value) == "boolean" and tostring(value) or type(value)
  end
  return table.concat(shown, " ")
end

local function try(name, f, ...) print(name, show(...), "=>", show(pcall(f, ...))) end

local generators = {}

local letters = { "a", "a", "a", "b", "b", "c", "A", "1", " ", "(", ")", "-", "]", "%", "^", "$", ".", "\0", "\n", "\233" }
local classes = { "a", "a", "b", "c", ".", ".", "%a", "%A", "%d", "%s", "%S", "%w", "%W", "%p", "%l", "%u", "%c", "%x",
  "%z", "%Z", "%g", "%(", "%%", "%]", " ", "\233" }
local function letter() return random(20) == 1 and string.char(random(0, 255)) or pick(letters) end

local function set()
  return pick { "[", "[", "[^" } .. join(3, function()
    return pick { pick(classes), letter(), letter() .. "-" .. letter(), "a-c" }
  end) .. "]"
end

local function items(depth)
  return join(4, function()
    local roll = random(24)
    if roll <= 4 and depth < 3 then return "(" .. items(depth + 1) .. ")" end
    if roll == 5 then return pick { "()", "%1", "%1", "%2", "%b()", "%bab", "%baa", "%f" .. set() } end
    if roll == 6 then return pick { "(", ")", "[", "%", "%b", "%f", "%0", "$", "^", "*", "-", "?", "+", "\0" } end
    return (roll <= 9 and set() or pick(classes)) .. pick { "", "", "", "*", "*", "+", "-", "-", "?" }
  end)
end

local function allMatches(subject, pattern)
  local found = {}
  for a, b in subject:gmatch(pattern) do found[#found + 1] = show(a, b) end
  return table.concat(found, ",")
end

function generators.patterns()
  local subject = join(14, letter)
  local pattern = pick { "", "", "", "^" } .. items(0) .. pick { "", "", "", "$" }
  local roll = random(6)
  if roll == 1 then
    try("find", string.find, subject, pattern, random(-4, 8), random(9) == 1)
  elseif roll == 2 then
    try("match", string.match, subject, pattern, random(-1, 2))
  elseif roll == 3 then
    try("gmatch", allMatches, subject, pattern)
  elseif roll == 4 then
    try("gsub", string.gsub, subject, pattern, pick { show, { a = "X", b = false, [2] = 0.5, c = true } })
  else
    local template = join(3, function() return pick { "x", "<%0>", "%1", "%1", "%2", "%%", "%", "%a" } end)
    try("gsub", string.gsub, subject, pattern, template, pick { 99, 99, 2, 0 })
  end
end

local edges = { 0, tonumber("-0"), 0.5, 1.5, 2.5, 9.9999995, 999999.5, 1e-5, 1e-4, 1e14, 1e15, 2 ^ 31, 2 ^ 32 + 65, 2 ^ 53,
  2 ^ 63, 2 ^ 64, 1e308, 5e-324, math.huge, tonumber("nan"), tonumber("-nan") }

local function someNumber()
  local roll = random(5)
  local n = roll == 1 and pick(edges) or roll == 2 and random(0, 300) or roll == 3 and random(0, 99999) / 1000
    or math.ldexp(random(), random(-70, 70))
  return random(3) == 1 and n == n and n ~= 0 and -n or n
end

function generators.formats()
  local format, values = "", {}
  for i = 1, random(2) do
    local verb = random(30) == 1 and letter() or pick { "d", "i", "u", "o", "x", "X", "c", "e", "E", "f", "f", "g", "g", "G", "s", "s", "q" }
    format = format .. pick { "", "", "a", "%%", "\0" } .. "%"
      .. join(pick { 0, 2, 2, 6 }, function() return pick { "-", "+", " ", "#", "0" } end)
      .. pick { "", "", random(20), random(105) } .. pick { "", "", ".", "." .. random(0, 17), "." .. random(105) } .. verb
    local isText = (verb == "s" or verb == "q") ~= (random(12) == 1)
    values[i] = isText and join(pick { 5, 5, 130 }, letter) or someNumber()
  end
  try("format", string.format, format, unpack(values, 1, #values - (random(40) == 1 and 1 or 0)))
end

local function scan(text)
  local file = io.tmpfile()
  file:write(text)
  file:seek("set")
  return file:read("*n"), file:read("*a"), file:close()
end

function generators.numbers()
  local text = join(6, function()
    return pick { "0", "1", "25", "9", ".", ".", "e", "E", "-", "+", "0x", "f", "p", " ", "\n", "inf", "inity", "nan", "n", "_" }
  end)
  local roll = random(3)
  if roll == 1 then try("tostring", tostring, someNumber()) else try("read", roll == 2 and tonumber or scan, text) end
end

local function sortTrace(text, order)
  local list, trace = {}, 0
  for i = 1, #text do list[i] = { key = text:byte(i), place = i } end
  table.sort(list, function(a, b)
    trace = (trace * 31 + (a and a.place or 0) * 7 + (b and b.place or 0)) % 1000003
    if not a or not b then return order == "always" end
    return order == "always" or order == "coin" and trace % 2 == 0 or a.key < b.key or order == "<=" and a.key == b.key
  end)
  for i, item in ipairs(list) do list[i] = item.place end
  return table.concat(list, " ", 1, #text), trace
end

-- Order functions that table.sort can do without, and some that only look so.
local function sortByKey(text, body, flaw)
  local list, rank = {}, {}
  for i = 1, #text do
    list[i] = { text:byte(i), place = i, name = text:sub(i, i + i % 3), inner = { key = i % 4 } }
    rank[list[i]] = i % 5
  end
  local odd = list[3] or {}
  if flaw == 1 then odd[1], odd.name, odd.inner = nil end
  if flaw == 2 then odd[1], odd.name = "1", 1 end
  if flaw == 3 then odd[1] = tonumber("nan") end
  if flaw == 4 then odd.name = nil setmetatable(odd, { __index = { name = "inherited" } }) end
  local source = "local rank, list, field = ... return function(a, b) " .. body .. " end"
  table.sort(list, assert(loadstring(source, "=order"))(rank, list, "name"))
  for i = 1, #text do list[i] = list[i].place end
  return table.concat(list, " ")
end

function generators.sorts()
  if random(3) == 1 then
    return try("sort", sortTrace, join(40, letter), pick { "<", "<", "<", "<=", "coin", "always" })
  end
  local keys = { "@[1]", "@.name", "#@.name", "#@", "@.inner.key", "rank[@]", "@[field]", "list[@.place].place", "@" }
  local key, sides = pick(keys), pick { "ab", "ab", "ba", "ba", "aa" }
  local left, right = key:gsub("@", sides:sub(1, 1)), (random(9) == 1 and pick(keys) or key):gsub("@", sides:sub(2))
  local form = pick { "return %s < %s", "return %s > %s", "return %s <= %s", "return not (%s < %s)",
    "local x, y = %s, %s return x < y", "local unused = a.inner.key return %s < %s",
    "if a.inner.key ~= b.inner.key then return a.inner.key > b.inner.key end return %s < %s",
    "return (%s or 0) < (%s or 0)", "local x = a.name and b.name return x and %s < %s", "if %s == %s then return end return a.place < b.place",
    "local x if not a.flag == not b[2] then x = %s >= %s end return not x", "return _VERSION ~= nil and a ~= b and %s < %s" }
  try("sort", sortByKey, join(40, letter), form:format(left, right), random(10))
end

local function timeOf(year, month, day, hour, isdst)
  return os.time { year = year, month = month, day = day, hour = hour, isdst = isdst }
end

function generators.dates()
  if random(2) == 1 then
    local format = pick { "", "", "!" } .. join(4, function() return "%" .. pick { string.char(random(65, 114)), string.char(random(116, 122)) } end)
    try("date", os.date, format, random(0, 2 ^ 30) * 2)
  else
    -- Hours at which clocks change are left out: there C's answer depends on its last one.
    try("time", timeOf, random(1973, 2036), random(-3, 15), random(-5, 40), random(4, 22), ({ true, false })[random(4)])
  end
end

for _ = 1, count do generators[kind]() end
