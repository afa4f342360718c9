-- a traversal survives deletions, other traversals and collections
local function fill(key)
  local t = {}
  for i = 1, 300 do t[key(i)] = i end
  return t
end
for _, key in ipairs{tostring, function(i) return i end, function(i) return i + 0.5 end, function() return {} end} do
  local t, sum = fill(key), 0
  for k, v in pairs(t) do
    t[k] = nil
    sum = sum + v + #t * 0
    next(t)
    if v % 100 == 0 then collectgarbage() end
  end
  print(sum, next(t))
  t, sum = fill(key), 0
  for k, v in pairs(t) do
    sum = sum + v
    if v % 10 ~= 0 then t[k] = nil end
    for _ in pairs(t) do end
  end
  local left = 0
  for _ in pairs(t) do left = left + 1 end
  print(sum, left)
end
print(pcall(next, {}, "absent")) print(pcall(next, {a = 1}, 3)) print(next({}, nil))
local t = {[0] = "zero", [-1] = "minus", [1.5] = "half", [true] = "yes", "one"}
local count = 0
for k, v in next, t do count = count + 1; assert(t[k] == v) end
print(count)
