-- Runs each line of a text as a list of expressions, and prints their values or the error.
local function show(ok, ...)
  local items = { ok and "" or "error" }
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    local kind = type(value)
    items[i + 1] = kind == "string" and ("%q"):format(value) or (kind == "number" or kind == "boolean") and tostring(value) or kind
  end
  return table.concat(items, " ")
end

return function(lines)
  for line in lines:gmatch("[^\n]+") do
    -- pass keeps a call from being a tail call, which has no name in LuaJIT's messages.
    print(line, "-->" .. show(pcall(assert(loadstring("local function pass(...) return ... end return pass(" .. line .. ")", "=s")))))
  end
end
