-- Decodes 10 MB of records.
local cjson = require "cjson"

local rows = {}
for i = 1, 1000 do
  rows[i] = ('{"id":%d,"name":"item \\"%d\\"","price":%d.25,"sold":%s,"tags":["red","large"],"place":{"x":%d,"y":-0.5,"note":null},"text":"%s"}')
    :format(i, i, 3 * i, tostring(i % 2 == 0), i % 97, ("word "):rep(i % 12))
end
local document = "[" .. (table.concat(rows, ",") .. ","):rep(66) .. "0]"
for _ = 1, 4 do
  local items = cjson.decode(document)
  print(#document, #items, items[777].name)
end
