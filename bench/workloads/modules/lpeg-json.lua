-- A JSON grammar that builds tables, on 3 MB.
local lpeg = require "lpeg"
local P, R, S, V, C, Cc, Cf, Cg, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cs, lpeg.Ct

local space, digits = S" \t\r\n"^0, R"09"^1
local function token(text) return text * space end
local function list(item) return (item * (token "," * item)^0)^-1 end
local escape = "\\" * C(1) / "%1"
local text = '"' * Cs((escape + 1 - '"')^0) * token '"'
local json = space * P {
  "value",
  value = text + V"number" + V"object" + V"array" + token "true" * Cc(true) + token "false" * Cc(false) + token "null" * Cc(0),
  number = P"-"^-1 * digits * ("." * digits)^-1 * (S"eE" * S"+-"^-1 * digits)^-1 / tonumber * space,
  array = token "[" * Ct(list(V"value")) * token "]",
  object = token "{" * Cf(Ct "" * list(Cg(text * token ":" * V"value")), rawset) * token "}",
} * -1

local rows = {}
for i = 1, 20000 do
  rows[i] = ('{"id": %d, "name": "item \\"%d\\"", "price": %d.25, "sold": %s, "tags": ["red", "large"], "place": {"x": %d, "y": -1e3, "note": null}}')
    :format(i, i, 3 * i, tostring(i % 2 == 0), i % 97)
end
local document = "[" .. table.concat(rows, ",\n  ") .. "]"
for _ = 1, 4 do
  local items = json:match(document)
  print(#items, items[777].name, items[#items].place.y)
end
