package, version = "shout", "1.0-1"
source = { url = "file://." }
dependencies = { "words" }
build = { type = "builtin", modules = {}, install = { bin = { shout = "shout.lua" } } }
