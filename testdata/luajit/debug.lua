function shape(f) local info = debug.getinfo(f, "u") return info.nparams, info.isvararg end
dofile "sheet.lua" [==[
shape(print)
shape(function(a, b) end)
shape(function(a, ...) end)
debug.getinfo(1).isvararg, debug.getinfo(1, "l").nparams, debug.getinfo(100)
debug.getlocal(function(a, b) local c end, 2), debug.getlocal(function(a) local c end, 2), debug.getlocal(print, 1), debug.getlocal(shape, 0)
debug.getlocal(coroutine.create(print), shape, 1)
(function(a, ...) return pass(debug.getlocal(1, -2)) end)(4, 5, 6)
(function(a, ...) return debug.getlocal(1, -2), debug.setlocal(1, -2, 0), debug.getlocal(1, 2) == "arg" end)(4, 5)
(function(...) return debug.setlocal(1, -1, 7), debug.getlocal(1, 0), ... end)(5, 6)
debug.upvalueid(shape, 1)
debug.upvaluejoin(print, 1, print, 1)
debug.upvaluejoin(shape, 1, shape, 1)
(debug.getupvalue(coroutine.wrap(print), 1)), debug.getupvalue(coroutine.wrap(print), 2)
]==]

local function counter()
  local count = 0
  return function() count = count + 1 return count end, function() return count end
end
local bump, peek = counter()
local other = counter()
local id = debug.upvalueid(bump, 1)
collectgarbage()
print(type(id), id == debug.upvalueid(peek, 1), id == debug.upvalueid(other, 1))
debug.upvaluejoin(other, 1, bump, 1)
print(bump(), other(), peek(), id == debug.upvalueid(other, 1))

-- Many upvalues come and go, and those that stay keep their identity.
for _ = 1, 500 do debug.upvalueid(counter(), 1) end
print(id == debug.upvalueid(bump, 1))

local events = {}
for event in ("add sub mul div mod pow unm concat eq lt le call index newindex"):gmatch("%a+") do
  events["__" .. event] = function()
    local info = debug.getinfo(1, "n")
    print(info.name, info.namewhat)
  end
end
local a, b = setmetatable({}, events), setmetatable({}, events)
a.x = { a + 1, a - 1, a * 1, a / 1, a % 1, a ^ 1, -a, a .. 1, a == b, a < b, a <= b, a > b, a(), a.x }
