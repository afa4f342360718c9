---@meta

local M = {}

---Smooth noise.
---@return number
function M.perlin(x, y) end

return M
