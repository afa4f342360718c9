local parser = require "argparse"("tool", "Copies things, slowly and with a description long enough to be wrapped.")
parser:help_max_width(60):add_complete()
parser:flag("-v --verbose", "Say more."):count "*"
parser:option("-n --number", "How many.", "1"):convert(tonumber)
parser:mutex(parser:flag "--fast", parser:flag "--slow")
local copy = parser:command("copy cp", "Copy files.")
copy:argument("files"):args "+"
copy:option("--mode"):choices { "link", "clone" }
print(require "inspect"(parser:parse()))
