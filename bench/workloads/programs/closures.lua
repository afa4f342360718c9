-- Lazy sequences and counters made of closures.
local function range(n)
  local i = 0
  return function()
    i = i + 1
    if i <= n then return i end
  end
end
local function map(f, source)
  return function()
    local value = source()
    if value then return f(value) end
  end
end
local function filter(keep, source)
  return function()
    for value in source do
      if keep(value) then return value end
    end
  end
end
local function adder(n) return function(x) return x + n end end
local function compose(f, g) return function(...) return f(g(...)) end end

local total = 0
for round = 1, 25000 do
  local shift = compose(adder(round), adder(1))
  for value in filter(function(x) return x % 3 ~= 0 end, map(shift, range(12))) do total = total + value end
end
print(total)
