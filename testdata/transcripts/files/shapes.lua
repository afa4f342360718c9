local M = { made = 0 }

--- The area of a rectangle.
-- @param w width
-- @param h height
function M.area(w, h)
  local result = w * h

  M.made = M.made + 1
  return result
end

function M.total(list)
  local sum = 0
  for _, shape in ipairs(list) do
    local area = M.area(shape.w, shape.h)
    sum = sum + area
  end
  return sum
end

function M.square(side)
  return M.area(side, side)
end

function M.countdown(n)
  while n > 0 do
    n = n - 1
  end
end

return M
