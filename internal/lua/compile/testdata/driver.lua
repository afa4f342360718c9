-- Runs generated programs and writes one record of what each did. Both gluap and
-- lua5.1 run this file, with the globals `mode`, `input` and `output` set.
-- A file of records holds a length, a newline and that many bytes for each.

local entries, fuel, yielder

local function show(value, depth)
  local kind = type(value)
  if kind == "table" and getmetatable(value) then return "object" end
  if kind == "table" and depth < 2 then
    local items = {}
    -- The sign of a zero key is a difference that docs/compatibility.md lists.
    for k, v in pairs(value) do items[#items + 1] = show(k == 0 and 0 or k, 2) .. "=" .. show(v, depth + 1) end
    table.sort(items)
    return "{" .. table.concat(items, ",") .. "}"
  end
  if kind == "string" then return ("%q"):format((value:gsub("%-[nN][aA][nN]", "nan"):gsub("NAN", "nan"))) end
  if kind == "number" then return value ~= value and "nan" or ("%.17g"):format(value) end
  return kind == "boolean" and tostring(value) or kind
end

local function log(...)
  local items = {}
  for i = 1, select("#", ...) do items[i] = show(select(i, ...), 0) end
  entries[#entries + 1] = table.concat(items, " ")
  if yielder and yielder == coroutine.running() then coroutine.yield() end
  return ...
end

local meta = {}
for _, event in ipairs { "add", "sub", "mul", "div", "mod", "pow", "newindex", "call" } do
  meta["__" .. event] = function(...)
    log(event, debug.getinfo(2, "l").currentline, ...)
    return #event, event
  end
end
function meta.__unm() return log(-1) end
function meta.__concat(a, b) return (log("joined", a, b)) end
function meta.__index(_, key) return log(key) == "method" and log or key end
function meta.__eq(a, b) return log(rawget(a, 0) == rawget(b, 0)) end
function meta.__lt(a, b) return log(rawget(a, 0) < rawget(b, 0) and 0) end

local library = {
  log = log,
  pass = function(...) return ... end,
  cut = function(text) return type(text) == "string" and text:sub(1, 20) or text end,
  object = function(n) return setmetatable({ [0] = tonumber(n) or 0 }, meta) end,
  tick = function()
    fuel = fuel - 1
    if fuel < 0 then error("out of fuel", 2) end
  end,
}
setmetatable(library, { __index = _G })

local function run(program)
  entries, fuel = {}, 60
  setfenv(program, setmetatable({ saved = {} }, { __index = library }))
  -- Some faults of gopher-lua's compiler make values that nothing can look at.
  if not pcall(log, pcall(program, 1, nil, "three")) then log("a broken value") end
  return table.concat(entries, "\n")
end

-- Also logs each line event of the program itself.
local function trace(program)
  return run(function(...)
    setfenv(program, getfenv(1))
    debug.sethook(function(_, line)
      if debug.getinfo(2, "S").source == "=program" then entries[#entries + 1] = "line " .. line end
    end, "l")
    local ok = pcall(program, ...)
    debug.sethook()
    return ok
  end)
end

-- For LuaJIT: the program yields at each log, through whatever has called that.
local function interleave(program)
  yielder = coroutine.create(run)
  repeat
    local _, record = assert(coroutine.resume(yielder, program))
    if record then return record end
  until false
end

local actions = { run = run, trace = trace, interleave = interleave, dump = string.dump, compile = function() return "valid" end }

local source, records = assert(io.open(input, "rb")), assert(io.open(output, "wb"))
for size in source:lines() do
  local program, message = loadstring(size == "0" and "" or source:read(tonumber(size)), "=program")
  local record = program and actions[mode](program) or "not loaded: " .. message
  records:write(#record, "\n", record)
end
source:close()
records:close()
