-- A number that a loop has computed keeps its value, by whichever way it gets out.
local function show(name, list) print(name, table.concat(list, " ")) end

-- Each way is taken on some turns only, so nothing says beforehand that it will be.
local ways = {
  item = "kept[#kept + 1] = x",
  ["item over another"] = "kept[#kept + 1] = 0 kept[#kept] = x",
  list = "later[#later + 1] = { x, x + 1 }",
  ["open list"] = "later[#later + 1] = { x, unpack(kept, 1, 0) }",
  field = "later[#later + 1] = { value = x }",
  ["field over another"] = "local t = { value = 0 } later[#later + 1] = t for _ = 1, 2 do t.value = x end",
  key = "later[#later + 1] = { [x] = true }",
  ["negative key"] = "local k = -x later[#later + 1] = { [k] = true }",
  ["loop key"] = "later[#later + 1] = { [i] = true }",
  global = "global = x x = x + 1 kept[#kept + 1] = global",
  upvalue = "outer = x x = x + 1 kept[#kept + 1] = outer",
  closure = "local y = x * 2 later[#later + 1] = function() return y end",
  ["closure over a live local"] = "local y = x local function get() return y end y = y + 1 kept[#kept + 1] = get() later[#later + 1] = get",
  move = "local y = x x = x + 1 kept[#kept + 1] = y",
  swap = "x, other = other, x + other kept[#kept + 1] = other",
  ["or"] = "local y = x or 0 x = x + 1 kept[#kept + 1] = y",
  argument = "note(x)",
  ["extra argument"] = "note(select(2, 0, x))",
  ["Go argument"] = "table.insert(kept, x)",
  ["across a call"] = "churn() kept[#kept + 1] = x",
  ["across an open call"] = "churn(unpack(kept)) kept[#kept + 1] = x",
  ["across a metamethod"] = "local y = x * 2 + busy.field + x kept[#kept + 1] = y",
  ["across an iterator"] = "for _ in churn do break end kept[#kept + 1] = x",
  ["across a yield"] = "coroutine.yield() kept[#kept + 1] = x",
  ["across constant operands"] = "local y = 'a' < 'b' and '1' + '2' kept[#kept + 1] = x + y",
  operand = "local _ = busy + x",
  ["assigned through a metamethod"] = "busy.field = x",
  method = "x:note()",
  result = "kept[#kept + 1] = half(x)",
  ["result of a loop"] = "local first, second = sum(i), sum(i + 1) later[#later + 1] = { first } note(second)",
  ["tail call"] = "kept[#kept + 1] = relay(x)",
  getlocal = "for n = 1, 4 do note((select(2, debug.getlocal(1, n)))) end",
  ["ipairs index"] = "for n in ipairs(three) do if n > 1 then local y = n kept[#kept + 1] = y note(n) end end",
  ["loop limit"] = "for n = i - 1, i + 1, i / i do if n == i then churn() end kept[#kept + 1] = n end",
}

local template = [[
  local kept, later, three, outer = {}, {}, { 1, 2, 3 }, nil
  local function note(value) kept[#kept + 1] = value return 0 end
  local function churn()
    local a, b, c, d, e, f, g = 1, 2, 3, 4, 5, 6, 7
    for n = 1, 3 do a, b, c, d, e, f, g = a + n, b + n, c + n, d + n, e + n, f + n, g + n end
    return a * b
  end
  local function half(value) local y for n = 1, 2 do y = value / n if y < value then return y end end return 0 end
  local function sum(last) local y = 0.5 for n = 1, last do y = y + n end return y end
  local function relay(value) for n = 1, 2 do local y = value + n if n == 2 then return half(y) end end end
  local busy = setmetatable({}, {
    __index = churn, __add = function(_, value) return note(value) end, __newindex = function(_, _, value) note(value) end,
  })
  debug.setmetatable(0, { __index = { note = note } })
  local thread = coroutine.create(function()
    local x, other = 0.5, 100
    for i = 1, 6 do
      x = x + i
      if i %% 2 == 0 then %s end
    end
  end)
  while coroutine.status(thread) ~= "dead" do
    assert(coroutine.resume(thread))
    churn()
  end
  debug.setmetatable(0, nil)
  for _, holder in ipairs(later) do
    note(type(holder) == "function" and holder() or holder[1] or holder.value or next(holder))
  end
  return kept
]]

local names = {}
for name in pairs(ways) do names[#names + 1] = name end
table.sort(names)
for _, name in ipairs(names) do
  local chunk = assert(loadstring(template:format(ways[name])))
  show(name, chunk())
  show(name, loadstring(string.dump(chunk))())
end

-- The locals of a coroutine that has died of an error.
local thread = coroutine.create(function()
  local x = 0
  for i = 1, 3 do x = x + i / 4 end
  return x + nil
end)
coroutine.resume(thread)
local y = 0
for i = 1, 3 do y = y - i end
coroutine.wrap(function() local z = 0 for i = 1, 3 do z = z - i end end)()
print(debug.getlocal(thread, 0, 1))

-- A finalizer that computes runs in the middle of a loop that makes no call.
local finalized = 0
local function doom()
  getmetatable(newproxy(true)).__gc = function()
    local a, b, c, d = 0, 0, 0, 0
    for n = 1, 3 do a, b, c, d = a - n, b - n, c - n, d - n end
    finalized = finalized + 1
  end
end
local function outlast(count)
  local turns, halves = 0, 0
  while finalized < count do
    turns, halves = turns + 1, halves + 0.5
    local _ = {}
  end
  return turns > 0 and halves == turns / 2
end
for count = 1, 2 do
  doom()
  print(outlast(count))
end
