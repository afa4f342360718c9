-- Encodes 10 MB of records.
local cjson = require "cjson"

local items = {}
for i = 1, 64000 do
  items[i] = {
    id = i, name = 'item "' .. i .. '"', price = 3 * i + 0.25, sold = i % 2 == 0, tags = { "red", "large" },
    place = { x = i % 97, y = i / 7, note = cjson.null }, text = ("word "):rep(i % 12),
  }
end
for _ = 1, 4 do print(#cjson.encode(items)) end
