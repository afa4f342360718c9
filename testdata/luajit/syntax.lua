-- Shows what a chunk returns, or why it does not load.
local function try(source)
  local chunk, message = loadstring(source, "=s")
  print(("%q"):format(source):gsub("\n", "n"), chunk and select(2, pcall(chunk)) or message)
end

-- Escapes.
print("\x41\x7a\x4A", "\u{41}\u{000000e9}\u{20AC}\u{10FFFF}" == "A\195\169\226\130\172\244\143\191\191", #"\x00\u{0}")
print("one \z
       two\z", 'a\z  \z b', debug.getinfo(1, "l").currentline)
for _, body in ipairs {
  [[\q]], [[\[\] ]], [[ab\xg1]], [[ab\x4]], [[a\x+1]], [[a\u{110000}]], [[\u{d800}]], [[a\u{}]], [[a\u41]], [[a\u{41]],
  [[a\u{+41}]], [[a\u{4_1}]], [[a\300]], [[\255\'\"\\]], "a\\\nb\\q", "a\\z\n\n\\q", "a\\\\z\nb", "a\nb",
} do
  try('return #"' .. body .. '"')
end
for _, rest in ipairs { "\\", "\\z", "\\z\n", "\\x", "\\u{4" } do try('return "a' .. rest) end

-- Numerals.
for numeral in ([[0x1p-2 0x.8 0xA.8p1 0XFP+1 0x1.  0xe+1 1e+1 0b101 0B11 .5e-1 1e400 0xffffffffffffffffff
  0x1..2 0b 0b2 0b1.1 1.5L 1u 1e+ 3x 1e1e+1 1_0 0x 0x1p 1é]]):gmatch("%S+") do
  try("return " .. numeral)
end

-- Names, brackets and the start of a chunk.
try("local größe, 名 = 1, {é = 2} return größe + 名.é")
try("return [[ [[ ]]")
try("\239\187\191return 1")
try("#!shell\nerror('second line')")

-- There is no hidden local named arg.
arg = "global"
print((function(...) return arg end)(1))

-- goto.
local closures = {}
for i = 1, 4 do
  if i % 2 == 0 then goto continue end
  local square = i * i
  closures[#closures + 1] = function() return square end
  ::continue::
end
do
  local n = 0
  ::again::
  local fresh = n
  closures[#closures + 1] = function() return fresh end
  n = n + 1
  if n < 2 then goto again end
end
for _, f in ipairs(closures) do print(f()) end
for _, source in ipairs {
  "goto a", "goto a local x ::a:: x = 1", "::a:: ::a::", "goto = 1 return goto", "do ::a:: end goto a",
  "::a:: do ::a:: end", "repeat goto a local x ::a:: until x", "::a:: local function f() goto a end",
  "goto a local x ::a:: ::b::", "goto a local x ::a::;", "::a::; ::b::; return 1", "goto\na", "::a", "::1::", "a::b()",
} do
  try(source)
end
