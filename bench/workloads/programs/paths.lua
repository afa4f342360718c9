-- A shortest path on a grid, with a heap and cells keyed by y * 100000 + x.
local function push(heap, node)
  local i = #heap + 1
  heap[i] = node
  while i > 1 do
    local parent = math.floor(i / 2)
    if heap[parent].cost <= node.cost then break end
    heap[i], heap[parent], i = heap[parent], node, parent
  end
end
local function pop(heap)
  local top, last = heap[1], table.remove(heap)
  local i, n = 1, #heap
  while 2 * i <= n do
    local child = 2 * i
    if child < n and heap[child + 1].cost < heap[child].cost then child = child + 1 end
    if last.cost <= heap[child].cost then break end
    heap[i], i = heap[child], child
  end
  if n > 0 then heap[i] = last end
  return top
end

local size, best, heap = 260, { [100001] = 0 }, { { x = 1, y = 1, cost = 0 } }
local steps = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
while #heap > 0 do
  local node = pop(heap)
  for _, step in ipairs(steps) do
    local x, y = node.x + step[1], node.y + step[2]
    if x >= 1 and y >= 1 and x <= size and y <= size then
      local key, cost = y * 100000 + x, node.cost + 1 + (x * y + x) % 9
      if cost < (best[key] or math.huge) then
        best[key] = cost
        push(heap, { x = x, y = y, cost = cost })
      end
    end
  end
end
print(best[size * 100000 + size])
