-- As generate.lua, for the built-in modules: one line for each seeded random
-- input, with its outcome. The kind, the seed and the count come on standard input.

local lpeg, cjson = require "lpeg", require "cjson"
local kind, seed, count = io.read("*l", "*n", "*n")
local random = math.random
math.randomseed(seed)

local function pick(list) return list[random(#list)] end

local function join(most, make, separator)
  local parts = {}
  for i = 1, random(0, most) do parts[i] = make() end
  return table.concat(parts, separator)
end

local function describe(value)
  if type(value) == "string" then return (("%q"):format(value):gsub("\n", "n")) end
  if type(value) == "number" then return ("%.17g"):format(value) end
  if type(value) ~= "table" then return tostring(value) end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = describe(key) .. "=" .. describe(item) end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

local function show(...)
  local shown = {}
  for i = 1, select("#", ...) do shown[i] = describe((select(i, ...))) end
  return table.concat(shown, " ")
end

local generators = {}

-- Patterns are generated as Lua source, so that a difference can be pasted.

local scope = setmetatable({
  all = function(...) return show(...) end,
  pass = function(...) return ... end,
  none = function() end,
  lookup = { a = "A", b = false, ab = 1, [1] = "one" },
  accept = function(_, _, ...) return true, ... end,
  even = function(_, position) return position % 2 == 0 end,
  step = function(subject, position, first) return position <= #subject and position + 1, first end,
}, { __index = lpeg })

local function letter() return pick { "a", "a", "a", "b", "b", "c", "d", "\0", "\233" } end
local function word(most) return describe(join(most, letter)) end

local leaves = {
  function() return "P" .. word(3) end,
  function() return "P" .. describe(letter()) end,
  function() return "P" .. describe(letter()) end,
  function() return "S" .. word(4) end,
  function() return pick { "R'ab'", "R('ac', 'dd')", "R'ba'", "R()", "(1 - S'a')", "R'\\0\\255'" } end,
  function() return "P(" .. pick { 1, 1, 1, 2, 3, 0, -1, -2, "true", "false" } .. ")" end,
  function() return pick { "Cp()", "Cc(1)", "Cc('x', 'y')", "Cc()", "Cc(nil)", "Carg(1)", "Carg(2)", "Cb'x'", "Cb(2)", "P(even)", "P(step)" } end,
}

local forms = {
  "(@ * @)", "(@ * @)", "(@ * @ * @)", "(@ + @)", "(@ + @)", "(@ + @ + @ + @)", "(@ * @ + @ * @)", "(@ - @)", "(1 - @)^0",
  "(@ + 1)^0", "(@ * 1)^0", "(@)^0", "(@)^1", "(@)^2", "(@)^-1", "(@)^-3", "(-@)", "(#@)", "B(@)",
  "C(@)", "C(@)", "Ct(@)", "Cs(@)", "Cg(@)", "Cg(@, 'x')", "(Cg(@, 'x') * @ * Cb'x')", "Cg(@, 2)", "Cf(C(@) * @, all)", "Cf(@, pass)",
  "(@ / all)", "(@ / none)", "(@ / pass)", "(@ / lookup)", "(@ / '<%0%%>')", "(@ / '%1')", "(C(@) * @ / '%2%1')", "(@ / 0)", "(@ / 1)", "(@ / 2)",
  "Cmt(@, accept)", "Cmt(@, even)", "Cmt(@, step)",
}

local expression

-- At most one rule can be at fault, since tables have no set order.
local function grammar(depth)
  local names = { "V'S'", "V'T'" }
  local form = pick { "%s", "%s", "1 * %s", "'a' * %s + 'b'" }
  return ("P{ 'S', S = %s, T = 1 * (%s) }"):format(form:format(expression(depth, names)),
    pick { "V'S'", "V'T' + 0", "C(V'S')^-1 * 'b'", "(1 * V'T')^0", "#V'S'", "P'a'" })
end

function expression(depth, names)
  if names and random(4) == 1 then return pick(names) end
  if depth == 0 or random(8) == 1 then return pick(leaves)() end
  if random(12) == 1 then
    -- LPeg 1.0 misses left recursion behind a bare grammar within a rule.
    return (names and "(%s * 1)" or "%s"):format(grammar(depth - 1))
  end
  local form = pick(forms)
  if form == "B(@)" then names = nil end -- LPeg 1.0 may crash on a rule's name there
  return (form:gsub("@", function() return expression(depth - 1, names) end))
end

function generators.lpeg()
  local source = expression(random(4))
  if source:find("#") then
    -- LPeg 1.0 crashes when a look-ahead drops the values of a match-time capture.
    source = source:gsub("accept", "even"):gsub("step", "even")
  end
  local made, pattern = pcall(setfenv(assert(loadstring("return pass(" .. source .. ")", "=pattern")), scope))
  local outcomes = { not made and pattern or nil }
  for i = 1, made and 4 or 0 do
    local subject, start = join(8, letter), pick { 1, 1, 1, 2, -2 }
    outcomes[i] = show(subject, start) .. " => " .. show(pcall(lpeg.match, pattern, subject, start, "extra"))
  end
  print(source, table.concat(outcomes, "; "))
end

local function space() return pick { "", "", "", " ", "\n", "\t\r" } end

local function numeral()
  if random(8) == 1 then
    return pick { "-0", "+1", "01", "-01", "0x1F", "-0X.8p1", "1.", "-.5", ".5", "1e", "1E+2", "1e999", "-", "inf", "-Infinity", "NaN", "nan(1)", "0x", "1.2.3" }
  end
  local function digits(most) return random(9) .. join(most, function() return random(0, 9) end) end
  return pick { "", "-" } .. pick { "0", digits(3), digits(18) } .. pick { "", "", "." .. digits(3), ".0" .. digits(16) }
    .. pick { "", "", "", "e" .. random(-320, 320) }
end

local function quoted()
  return '"' .. join(5, function()
    if random(20) == 1 then return pick { "\\x", "\\u12", "\\ud800", "\\udc00\\ud800", "\\ud800\\u0041", "\\u+123", "\\" } end
    return pick { "a", "key", " ", "\195\169", "\255", "\n", "/", "\\n", "\\/", '\\"', "\\\\", "\\b\\f\\r\\t", "\\u0000",
      ("\\u%04x"):format(random(0, 0xd7ff)), ("\\u%04X\\u%04x"):format(random(0xd800, 0xdbff), random(0xdc00, 0xdfff)) }
  end) .. '"'
end

local function document(depth)
  local roll = random(depth > 0 and 7 or 4)
  local text = roll <= 2 and numeral() or roll == 3 and quoted() or roll == 4 and pick { "true", "false", "null" }
    or roll == 5 and "{" .. join(3, function() return space() .. quoted() .. space() .. ":" .. document(depth - 1) end, ",") .. "}"
    or "[" .. join(4, function() return document(depth - 1) end, ",") .. "]"
  return space() .. text .. space()
end

function generators.decode()
  local text, json = document(random(0, 4)), cjson.new()
  if random(3) == 1 then
    local at = random(#text)
    text = text:sub(1, at - 1) .. pick { "", ",", ":", "[", "]", "{", "}", '"', "\0", "t", "null", string.char(random(0, 255)) } .. text:sub(at + random(0, 2))
  end
  local settings = show(json.decode_invalid_numbers(random(2) == 1), json.decode_max_depth(pick { 2, 1000, 1000 }))
  print(settings, show(text), "=>", show(pcall(json.decode, text)))
end

local function number()
  return pick { random(-9, 999), random() * 10 ^ random(-20, 20), random(1e6) / 100, -2 ^ random(-1074, 1023), 10 ^ random(12, 16) - 1,
    pick { 0, -1 / math.huge, 0.5, 2.5, math.huge, -math.huge, 0 / 0 } }
end

local function bytes() return join(6, function() return pick { "a", "/", '"', "\\", string.char(random(0, 255)) } end) end

-- A table that may become an object has one key, or else values that cannot fail.
local function value(depth)
  local roll, t = random(depth > 0 and 9 or 4), {}
  if roll <= 2 then return number() end
  if roll == 3 then return bytes() end
  if roll == 4 then return pick { true, false, cjson.null, true, false, cjson.null, print, io.stdin } end
  if roll <= 6 then
    for i = 1, random(0, 4) do t[i] = value(depth - 1) end
  elseif roll <= 8 then
    t[pick { bytes(), bytes(), bytes(), random(-2, 14), random(99) / 8, 2 ^ 40, math.huge, true }] = value(depth - 1)
  else
    for _ = 1, random(12) do t[pick { random(5), random(25), random(25), random(25), random(25), "k" }] = 7 end
  end
  return t
end

local function sortMembers(object)
  local members = {}
  for member in object:gmatch("[^{},]+") do members[#members + 1] = member end
  table.sort(members)
  return "{" .. table.concat(members, ",") .. "}"
end

function generators.encode()
  local json = cjson.new()
  local settings = show(json.encode_invalid_numbers(pick { true, false, "null" }), json.encode_number_precision(pick { 14, random(14) }),
    json.encode_max_depth(pick { 2, 1000, 1000 }), json.encode_sparse_array(random(2) == 1, pick { 2, random(0, 4) }, pick { 10, random(0, 12) }))
  local input = value(random(0, 3))
  local ok, text = pcall(json.encode, input)
  print(settings, (show(input):gsub("0x%x+", ""):gsub("%-nan", "nan")), "=>", show(ok, (text:gsub('{"[%dk.e+]+":7,[%dk.e+":,]+}', sortMembers))))
end

for _ = 1, count do generators[kind]() end
