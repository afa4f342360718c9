local json = require "dkjson"
local options = { indent = true, keyorder = { "id", "text", "list", "none" } }
local rows = {}
for i = 1, 200 do
  rows[i] = { id = i, text = string.char(i, 0xc3, 0xa9), list = { i / 7, 2 ^ i, -i, i % 2 == 0 }, none = json.null }
end
local text = json.encode(rows, options)
print(text, json.encode(json.decode(text, 1, json.null), options) == text)
print(json.encode { 0 / 0, 1 / 0 }, json.decode([["\ud83d\ude00 \u00e9"]]))
for _, bad in ipairs { '{"a": [1, 2', '[1,\n tru]', '"open', "" } do print(json.decode(bad)) end
rows[1] = rows
print(pcall(json.encode, rows, options))
