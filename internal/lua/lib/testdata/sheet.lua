-- Reads a sheet on standard input and prints it with the answers filled in.
-- Each line is a comment, or code followed by " --> " and what it gives.

local function show(value)
  if type(value) == "string" then
    return '"' .. value:gsub('[%c"\\\127-\255]', function(c)
      return ({ ["\n"] = "\\n", ["\t"] = "\\t", ['"'] = '\\"', ["\\"] = "\\\\" })[c] or ("\\%03d"):format(c:byte())
    end) .. '"'
  end
  return type(value) == "number" and tostring(value) or ({ [true] = "true", [false] = "false" })[value] or type(value)
end

local function answer(ok, ...)
  local shown = {}
  for i = 1, select("#", ...) do shown[i] = show((select(i, ...))) end
  return (ok and "" or "error ") .. (#shown > 0 and table.concat(shown, ", ") or "nothing")
end

-- pass keeps an expression from being a tail call, which would lose its name.
function pass(...) return ... end

-- items returns what an iterator gives, as one string.
function items(iterator, state)
  local list = {}
  for a, b in iterator, state do list[#list + 1] = b and a .. "=" .. b or a end
  return table.concat(list, "|")
end

-- fields returns a table's contents, sorted, as one string.
function fields(t)
  local list = {}
  for key, value in pairs(t) do list[#list + 1] = key .. (type(value) == "function" and "" or "=" .. show(value)) end
  table.sort(list)
  return table.concat(list, " ")
end

function save(name, text)
  local file = assert(io.open(name, "w"))
  assert(file:write(text))
  assert(file:close())
end

function contents(name) return assert(io.open(name)):read("*a") end

for line in io.read("*a"):gmatch("(.-)\n") do
  if line == "" or line:find("^%-%-") then
    print(line)
  else
    local code = line:gsub(" %-%-> .*", "")
    local run = loadstring("return pass(" .. code .. ")", "=line") or assert(loadstring(code, "=line"))
    local result = answer(pcall(run))
    print(result == "nothing" and code or code .. " --> " .. result)
  end
end
