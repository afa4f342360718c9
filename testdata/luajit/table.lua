function list(t, first, last) return table.concat(t, ",", first, last) end
function cleared(t) require "table.clear"(t) return t end
dofile "sheet.lua" [==[
list(table.move({1, 2, 3}, 1, 3, 2)), list(table.move({1, 2, 3}, 2, 3, 1)), list(table.move({1, 2, 3}, 1, 3, 3, {7, 8}))
list(table.move({1}, 1, 0, 1, {5})), list(table.move({1, 2}, 1, 2, -1), -1, 2), list(table.move({1, 2}, 1.5, 2.5, "3"))
table.move({}, 1, 1, 1, {5})[1], table.move({1}, 1, 1, 1e9)[1e9]
table.move(setmetatable({}, {__index = pass}), 1, 1, 1, {})[1], table.move({1}, 1, 1, 1, setmetatable({}, {__newindex = error}))[1]
table.move({}, 1, 2, "x")
table.move({}, 1, 2, 3, 4)
next(require "table.new"(100, 100)), #table.new(5, 0), require "table.new" == table.new, next(table.new(2^20, 0))
table.new(1)
table.new(-1, 0)
next(cleared{1, 2, x = 3, [1e6] = 4, [true] = 5}), #cleared{1, nil, 3}, getmetatable(cleared(setmetatable({1}, math))) == math
table.clear({1})
table.clear(1)
math.log(8, 2), math.log(1000, 10) == 3, math.log(27, 3) == 3, math.log(2, 1), math.log(8, "2"), math.log(0, 2), math.log(-1, 2), math.log(1)
math.log(8, nil)
math.random(), math.random(100), math.random(5, 10), math.random(1e15), math.random(0), math.random(1.5, 2.5)
math.randomseed(42), math.random(), math.randomseed(0.5), math.random(), math.randomseed(-1e100), math.random()
math.randomseed()
]==]

-- A cleared table is as good as new.
local t = {}
for round = 1, 3 do
  for i = 1, 50 * round do t[#t + 1], t["k" .. i] = i, i end
  local count = 0
  for _ in pairs(t) do count = count + 1 end
  print(#t, count, next(cleared(t)))
end
