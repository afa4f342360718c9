-- The first turns of numeric loops, to the last bit.
local function turns(first, last, step)
  local seen = {}
  for i = first, last, step do
    seen[#seen + 1] = ("%.17g"):format(i)
    if #seen == 4 then break end
  end
  print(first, last, step, "-->", table.concat(seen, " "))
end

local zero = 0
for _, first in ipairs { 0.1, -zero, 1, 3, 1e-20, 2 ^ 53, "0.3" } do
  for _, last in ipairs { 1, 2, -1 } do
    for _, step in ipairs { 1, -1, 0.7, -0.7, zero, 1e300, math.huge, -math.huge } do
      turns(first, last, step)
    end
  end
end

-- A loop that is skipped, or that changes its variable, leaves the rest in order.
for i = 0.1, 0, 0.7 do print("never", i) end
local makers = {}
for i = 0.1, 1, 0.7 do
  makers[#makers + 1] = function() return i end
  i = i * 10
end
print(#makers, makers[1](), makers[2]())
