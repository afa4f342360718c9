-- Shapes with inheritance, method calls and fields.
local function class(parent)
  local c = setmetatable({}, parent and { __index = parent })
  c.__index = c
  function c.new(...)
    local self = setmetatable({}, c)
    self:init(...)
    return self
  end
  return c
end

local Shape = class()
function Shape:init(x, y) self.x, self.y, self.moves = x, y, 0 end
function Shape:move(dx, dy)
  self.x, self.y, self.moves = self.x + dx, self.y + dy, self.moves + 1
  return self
end
function Shape:isLargerThan(other) return self:area() > other:area() end

local Rectangle = class(Shape)
function Rectangle:init(x, y, width, height)
  Shape.init(self, x, y)
  self.width, self.height = width, height
end
function Rectangle:area() return self.width * self.height end

local Square = class(Rectangle)
function Square:init(x, y, side) Rectangle.init(self, x, y, side, side) end

local Circle = class(Shape)
function Circle:init(x, y, radius)
  Shape.init(self, x, y)
  self.radius = radius
end
function Circle:area() return math.pi * self.radius * self.radius end

local larger, moves = 0, 0
for _ = 1, 60 do
  local shapes = {}
  for i = 1, 900, 3 do
    shapes[i], shapes[i + 1], shapes[i + 2] = Rectangle.new(i, 0, i % 7, 3), Square.new(0, i, i % 5), Circle.new(i, i, i % 3)
  end
  for _ = 1, 8 do
    for i = 2, #shapes do
      if shapes[i]:move(1, -1):isLargerThan(shapes[i - 1]) then larger = larger + 1 end
    end
  end
  for _, shape in ipairs(shapes) do moves = moves + shape.moves end
end
print(larger, moves)
