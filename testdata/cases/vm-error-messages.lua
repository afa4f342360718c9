-- runtime errors name the operand at fault
local up
for _, code in ipairs{
  "g()", "t.f()", "t:m()", "t.a.b.c = 1", "t[1][2] = 3", "return s.x.y", "l()", "return l.x", "l.x = 1", "l:m()", "return g.x",
  "return l + 1", "return 1 - g", "return t.a * 2", "return s / 2", "return 2 % t", "return t ^ t", "return -t", "return -s",
  "return '1' + t", "return #l", "return #5", "return s .. l", "return l .. s", "return t .. l", "return s .. t .. s .. s",
  "return 1 < s", "return t < t", "return t <= l", "return l > 1", "return true >= false", "return print < print",
  "t[nil] = 1", "t[0/0] = 1", "return {[l] = 1}", "for i = l, 1 do end", "for i = 1, t do end", "for i = 1, 2, s do end",
  "for i = l, t, s do end", "for i = 1, t, s do end", "for k in l do end", "for k in 5 do end", "return (l or g).x", "return t[s]()",
  "return (function() return l.x end)()", "return (function() l() end)()", "return setmetatable({}, {__index = 5}).x",
  "return setmetatable({}, {__call = 5})()", "return setmetatable({}, {__add = 5}) + 1", "return ('x')()", "return (nil).x",
  "table.sort{t, t, t}", "table.sort{1, s, 2}",
} do
  print(code, select(2, pcall(loadstring("local l, t, s = nil, {}, 'text'; " .. code, "=code"))))
end
