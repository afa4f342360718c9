-- An rc file. Copy it to ~/.config/gluap/rc.lua and keep what you like.
local prompt = require "prompt"

-- A prompt can be a function. This one shows the memory in use.
prompt.prompts = {
  function() return ("lua %dM> "):format(collectgarbage("count") / 1024) end,
  "   ...> ",
}

prompt.colors.string = "green"
prompt.hidden_prefix = "__" -- no metamethods in the menu until you type "__"
prompt.load_modules = "confirm"
prompt.items = 30

prompt.command("json", function(expression)
  local value = assert(loadstring("return " .. expression))()
  print(prompt.describe(value, { style = "json" }))
end, "show a global value as JSON")

-- Files print as what they are, not as an address.
prompt.formatter(getmetatable(io.stdout), function(file)
  return "<" .. io.type(file) .. ">"
end)
