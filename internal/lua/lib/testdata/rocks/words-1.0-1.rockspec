package, version = "words", "1.0-1"
source = { url = "file://." }
dependencies = { "lua >= 5.1", "lpeg >= 1.0" }
build = { type = "builtin", modules = { words = "words.lua" } }
