-- the level picks the position, and only strings and numbers get one
local function thrower(value, level) error(value, level) end
local function middle(...) thrower(...) end
local function tail(...) return thrower(...) end
for level = 0, 5 do
  print(level, pcall(middle, "m", level))
  print(level, pcall(function() tail("t", level) end))
end
print(type(select(2, pcall(middle, 42))), type(select(2, pcall(middle, 42, 0))))
print(pcall(middle, nil)) print(pcall(middle, false)) print(pcall(middle, "50%s"))
local t = {}
print(select(2, pcall(middle, t)) == t)
