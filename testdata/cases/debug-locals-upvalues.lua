-- locals and upvalues can be listed and set
local function list(level)
  for i = 1, math.huge do
    local name, value = debug.getlocal(level + 1, i)
    if not name or name == "(*temporary)" then break end
    print(name, type(value) == "number" and value or type(value))
  end
end
local function f(a, b, ...)
  local c = 3
  for i = 4, 4 do list(1) end
  print(debug.setlocal(1, 1, 10), a, debug.setlocal(1, 50, 0), debug.getlocal(1, 0))
end
f(1, 2, "extra")
local co = coroutine.create(function(x) local y = x + 1; coroutine.yield(); return y end)
coroutine.resume(co, 1)
print(debug.getlocal(co, 1, 2)) debug.setlocal(co, 1, 2, 9) print(coroutine.resume(co))
print(pcall(debug.getlocal, 50, 1))
local up = 1
local function g() return up end
print(debug.getupvalue(g, 1)) print(debug.setupvalue(g, 1, 2), up) print(debug.getupvalue(g, 2)) print(debug.getupvalue(pairs, 1))
