-- load joins what its reader gives, and returns the reader's errors
local function reader(...)
  local pieces, i = {...}, 0
  return function() i = i + 1; return pieces[i] end
end
print(load(reader("ret", "urn ", 4, "2"))())
print(load(reader("return 1", "", "junk"))())
print(pcall(load, reader("return ", {})))
print(pcall(load, function() error("broken", 0) end))
print(load(reader("x ="), "=named"))
print(load(reader("x =")))
print(loadfile("no such file"))
print(pcall(dofile, "no such file"))
