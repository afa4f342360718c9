#!/usr/bin/env lua
local interpreter = require("lpeg").utfR and "gluap" or "another Lua"
print(table.concat(require "words" (arg[1]), " "):upper() .. " (" .. interpreter .. ")")
