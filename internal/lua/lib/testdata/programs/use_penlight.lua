-- Uses Penlight through its lazy loader. Nothing printed depends on the order of pairs.
require "pl"

local function sorted(list) table.sort(list) return table.concat(list, " ") end

local t = { a = 1, b = { c = { 1, 2, 3 } }, [10] = "ten" }
print(tablex.deepcompare(t, tablex.deepcopy(t)), tablex.size(t), sorted(tablex.keys { x = 1, y = 2 }))
print(List(tablex.imap(math.sqrt, tablex.range(1, 9, 2))), tablex.reduce("+", { 1, 2, 3.5 }), tablex.find({ "a", "b" }, "b"))
for key, value in tablex.sortv { x = 3, y = 1, z = 2 } do print(key, value) end
print(pcall(function() tablex.readonly({}).x = 1 end))

print(List(utils.split("a, b,,c", "%s*,%s*")), utils.escape("1+1=2?"), utils.quote_arg("it's"))
print(utils.string_lambda "|x,y| x * y + 0.5"(3, 4), utils.bind1(string.rep, "ab")(2))
print(utils.executeex("(echo out; echo err >&2; exit 2)"))
print(utils.readfile("missing"))
print(pcall(utils.assert_string, 1, {}))

print(pretty.write { 1, "two\n", { 3.25, { true } }, key = { ["with space"] = 1e100 } })
print(pretty.read("{x = {1, 2}}").x[2], pretty.read("{x = }"))
print(pretty.number(1234567.891), pretty.number(123456789, "M"))

class.Animal()
function Animal:_init(name) self.name = name end
function Animal:__tostring() return self.name .. " says " .. self:speak() end
class.Cat(Animal)
function Cat:_init(name) self:super(name) end
function Cat:speak() return "meow" end
print(Cat "Tom", Cat("Tom"):is_a(Animal), Cat:class_of(Animal "x"))

local date = Date { year = 2024, month = 2, day = 28, hour = 23, min = 5, sec = 0 }
print(date, date:weekday_name(true), date:yday(), date:toUTC())
print(date:add { day = 2 }, date:last_day(), date:diff(Date { year = 2024, month = 1, day = 1 }))
print(Date.Format("dd/mm/yyyy HH:MM"):tostring(date), Date.Format():parse("2010-04-10T12:30:00Z").time)

dir.makepath("tree/sub")
file.write("tree/a.lua", "return 1\n")
file.copy("tree/a.lua", "tree/sub/b.lua")
print(sorted(dir.getallfiles("tree", "*.lua")), sorted(dir.getdirectories("tree")), path.getsize("tree/sub/b.lua"))
print(path.normpath("a/./b/../c"), path.relpath(path.abspath("tree/sub")), path.splitext("x.tar.gz"))
print(dir.rmtree("tree"), path.exists("tree"))

for kind, text in lexer.lua(file.read(path.package_path("pl.List"))) do io.write(kind, ":", tostring(text), " ") end

print(stringx.center("x", 7, "*"), stringx.title("hello world"), stringx.splitlines("a\r\nb"), stringx.shorten(("ab"):rep(9), 9))
print(template.substitute("# for i = 1, 2 do\n$(i): $(i / 3)\n# end\n", {}))
print(comprehension.new() "sum(x^2 for x if x % 2 == 1)" { 1, 2, 3, 4, 5 }, seq(seq.range(1, 5)):map("*", 2):copy())
print(func.I(func._1 * 2 + 1)(20), OrderedMap { { b = 1 }, { a = 2 } }, url.quote("a b/é"))
print(xml.basic_parse("<a x='1'><b>text &amp; more</b></a>"), config.read(stringio.open("[s]\nn = 0x10\n")).s.n)
