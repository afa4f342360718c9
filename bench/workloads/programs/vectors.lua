-- Operators through metamethods, and errors caught by pcall.
local Vector = {}
Vector.__index = Vector
local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
function Vector.__mul(a, k) return vector(a.x * k, a.y * k) end
function Vector.__eq(a, b) return a.x == b.x and a.y == b.y end
function Vector.__lt(a, b) return a:norm() < b:norm() end
function Vector:norm() return self.x * self.x + self.y * self.y end

local function check(v)
  if v.x % 10 == 0 then error("on the grid") end
  return v
end
local position, step, limit, refused = vector(0, 0), vector(1, 2), vector(900, 900), 0
for i = 1, 150000 do
  position = position + step * (i % 3)
  if limit < position or position == limit then position = vector(1, 0) end
  if not pcall(check, position) then refused = refused + 1 end
end
print(position.x, refused)
