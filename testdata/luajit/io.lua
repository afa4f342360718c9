name = os.tmpname()
local file = assert(io.open(name, "wb"))
file:write("one\n\n12 0x10 rest\nlast")
file:close()
function all(...)
  local rows = {}
  for a, b in ... do rows[#rows + 1] = tostring(a) .. "/" .. tostring(b) end
  return table.concat(rows, "|")
end
dofile "sheet.lua" [==[
io.open(name):read("*L", "L", "n", "*n", "line", "L", "L")
io.open(name):read("l", 2, "a", "a", 0)
io.open(name):read("x")
io.open(name):read({})
all(io.lines(name)), all(io.lines(name, "L")), all(io.lines(name, 3, "l")), all(io.open(name):lines("*L", 1))
all(io.lines(name, "x"))
io.input(name) and io.read("L"), io.lines(nil, "L")(), io.lines(nil)(), io.lines()(), io.type(io.input())
all(io.open(name, "a"):lines(1))
select("#", io.lines()()), select("#", io.lines(nil, "n", "l")()), select("#", io.input():lines()())
io.open(name, "w"):close() and select("#", io.lines(name)()), select("#", io.lines(name, "l", "l")())
os.exit({})
]==]
os.remove(name)
