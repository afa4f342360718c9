object = setmetatable({}, { __tostring = function() return ("%s"):format("nested") end })
dofile "sheet.lua" [==[
("x"):rep(3, ", "), ("x"):rep(1, ","), ("x"):rep(0, ","), ("x"):rep(-1, ","), (""):rep(3, 1), ("x"):rep(2, nil), ("x"):rep(2.7, "-")
string.rep("x", 2, {})
("a b\127"):match("%g+"), ("a b"):match("%G"), ("a b"):gsub("[%g]", "."), ("g !"):find("[^%g]"), ("ab cd"):gmatch("%f[%g]%g+")()
("%s %s %s %s|%8s|%-5s|%.2s"):format(nil, true, 1.5, object, object, "a\0b", "a\0b")
("%s"):format(setmetatable({}, {__tostring = function() return 1 end})), ("%s"):format(print) == tostring(print)
("%q"):format("a\0b\0001\r\n\t\1\1272\200\"\\"), ("%q %q %q"):format(1, nil, object)
("%p|%p|%6p|%-6p|"):format(nil, 1, true, false), ("%p"):format(_G) == tostring(_G):match("0x%x+"), ("%p"):format({}) ~= ("%p"):format(_G)
("%p"):format("a") == ("%p"):format("a"), ("%p"):format("a") == ("%p"):format("b"), ("%p"):format(io.stdout):match("^0x%x+$") ~= nil
("%a %A %a %a %a %a %a %a"):format(1, 255.5, 0, -0.1, 5e-324, 2^-1030, 1e308, -1/0)
("%.2a %.0a %#.0a %.20a %.1a %.0a %.1a %.1a %.3a"):format(1/3, 1.5, 1, 1, 1.97, 2.5, 0x1.08p0, 0x1.f8p0, 0)
("%10a|%-10a|%010a|%+a|% a|%A"):format(1, 1, -1, 1, 1, 0/0)
("%f %g %e %5.1f|% f|%G %F %F"):format(0/0, -(0/0), 1/0, -1/0, 0/0, -(0/0), 1.5, 1/0)
("%.0f %.0f %.0f %.1f %.2f %.2f %.0e %.2g %.3g %g %.14g"):format(0.5, 2.5, -0.5, 0.25, 0.125, 1.005, 25, 0.125, 1005, 100000.5, 123456789012345)
("%c|%3c|%d %5.2d %x"):format(0, 65, 3.7, 4, 255)
string.format("%y", 1)
]==]

-- Every string and every float comes back from its format.
math.randomseed(1)
for i = 1, 300 do
  local bytes = {}
  for j = 1, 8 do bytes[j] = math.random(2) == 1 and math.random(0, 255) or math.random(45, 57) end
  local text, x = string.char(unpack(bytes)), math.ldexp(math.random(2 ^ math.random(30)), math.random(-20, 10))
  assert(load("return " .. ("%q"):format(text))() == text and tonumber(("%a"):format(x)) == x)
  local precision = "%." .. math.random(0, 12)
  if i <= 60 then print((precision .. "f " .. precision .. "e " .. precision .. "g " .. precision .. "a"):format(x, x, x, x)) end
end
