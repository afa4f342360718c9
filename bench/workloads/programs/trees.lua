-- Trees of small records: short-lived full ones, and a search tree that stays.
local function full(depth)
  if depth == 0 then return {} end
  return { left = full(depth - 1), right = full(depth - 1) }
end
local function size(node) return node.left and 1 + size(node.left) + size(node.right) or 1 end

local function insert(node, key)
  if not node then return { key = key } end
  if key < node.key then node.low = insert(node.low, key) else node.high = insert(node.high, key) end
  return node
end
local function height(node) return node and 1 + math.max(height(node.low), height(node.high)) or 0 end

local root, seed, nodes = nil, 1, 0
for _ = 1, 30000 do
  seed = seed * 16807 % 2147483647
  root = insert(root, seed)
end
for _ = 1, 60 do nodes = nodes + size(full(12)) end
print(nodes, height(root))
