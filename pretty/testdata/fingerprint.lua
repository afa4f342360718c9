-- Returns a function whose text is equal for two values only if they have the
-- same bytes, the same bits and the same sharing. Keys must not be tables.
local function scalar(v)
  if type(v) == "string" then
    return "s" .. table.concat({ v:byte(1, -1) }, ".")
  elseif type(v) ~= "number" then
    return tostring(v)
  elseif v ~= v then
    return "nan"
  elseif v == v / 2 then
    return (v > 0 and "inf") or (v < 0 and "-inf") or (1 / v > 0 and "0") or "-0"
  end
  local fraction, exponent = math.frexp(v)
  return string.format("%.0fp%d", fraction * 2 ^ 53, exponent)
end

return function(root)
  local ids, queue, lines = {}, {}, {}
  local function name(v)
    if type(v) ~= "table" then return scalar(v) end
    if not ids[v] then
      queue[#queue + 1] = v
      ids[v] = "t" .. #queue
    end
    return ids[v]
  end
  name({ root })
  for _, t in ipairs(queue) do
    local keys, values = {}, {}
    for k, v in pairs(t) do
      keys[#keys + 1] = scalar(k)
      values[keys[#keys]] = v
    end
    table.sort(keys)
    local line = ids[t]
    for _, k in ipairs(keys) do line = line .. " " .. k .. "=" .. name(values[k]) end
    lines[#lines + 1] = line
  end
  return table.concat(lines, ";")
end
