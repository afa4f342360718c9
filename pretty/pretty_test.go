package pretty

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/display"
)

// atPrompt has limits like those of the prompt.
var atPrompt = Options{Depth: 6, Items: 100, StringLength: 2000, Lines: 120}

func newState(t testing.TB) *lua.LState {
	L := lua.NewState()
	t.Cleanup(L.Close)
	return L
}

// eval runs an expression, or a chunk that ends in a return.
func eval(t testing.TB, L *lua.LState, source string) lua.LValue {
	t.Helper()
	fn, err := L.Load(strings.NewReader("return "+source), "test")
	if err != nil {
		fn, err = L.Load(strings.NewReader(source), "test")
	}
	if err == nil {
		err = L.CallByParam(lua.P{Fn: fn, NRet: 1, Protect: true})
	}
	if err != nil {
		t.Fatalf("%.2000s: %v", source, err)
	}
	defer L.Pop(1)
	return L.Get(-1)
}

func format(t testing.TB, L *lua.LState, value lua.LValue, options Options) string {
	t.Helper()
	text, err := Format(context.Background(), L, value, options)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

type shown struct {
	source  string
	options Options
	want    string
}

func check(t *testing.T, cases []shown) {
	t.Helper()
	for _, c := range cases {
		L := newState(t)
		got := format(t, L, eval(t, L, c.source), c.options)
		if want := strings.TrimPrefix(c.want, "\n"); got != want {
			t.Errorf("%s\ngot:\n%s\nwant:\n%s", c.source, got, want)
		}
	}
}

func TestValues(t *testing.T) {
	check(t, []shown{
		{source: "nil", want: "nil"},
		{source: "0.1 + 0.2", want: "0.3"},
		{source: "2^53", want: "9.007199254741e+15"},
		{source: "-1/0", want: "-inf"},
		{source: "{1/0, -1/0, 0/0, 1e100}", want: "{ math.huge, -math.huge, 0/0, 1e+100 }"},
		{source: `"é\27[2J\0001\255\n\"\\\194\155"`, want: `"é\27[2J\0001\255\n\"\\\194\155"`},
		{source: "{}", want: "{}"},
		{source: "{1, 2, nil, 4}", want: "{ 1, 2, [4] = 4 }"},
		{source: `{10, b = 1, [true] = 2, a = 3, [2.5] = 4, [-1] = 5, [false] = 6, [9] = 7}`,
			want: "{ 10, [-1] = 5, [2.5] = 4, [9] = 7, a = 3, b = 1, [false] = 6, [true] = 2 }"},
		{source: `{["end"] = 1, ["a b"] = 2, ["\27"] = 3, [{1}] = 4}`, want: `{ ["\27"] = 3, ["a b"] = 2, ["end"] = 1, [{ 1 }] = 4 }`},
		{source: "{[2^53] = 1, [2^53 - 1] = 2}", want: "{ [9007199254740991] = 2, [9007199254740992] = 1 }"},
		{source: "{print,\nfunction(a, b, ...) end}", want: "{ <function: builtin>, <function(a, b, ...) test:2> }"},
	})
}

func TestPaths(t *testing.T) {
	check(t, []shown{
		{source: "local t = {} t.self = t return t", options: Options{Name: "_[1]"}, want: "{ self = <cycle to _[1]> }"},
		{source: "local s = {1} return {a = {s}, ['b c'] = s}", want: `{ a = { <same as value["b c"]> }, ["b c"] = { 1 } }`},
		{source: "local t = {{}} t[1].up = t[1] return t", want: "{ { up = <cycle to value[1]> } }"},
		{source: "local m = {} m.__index = m return setmetatable({}, m)", options: Options{Metatables: true},
			want: "{ <metatable> = { __index = <cycle to getmetatable(value)> } }"},
		{source: "setmetatable({}, {__metatable = 'locked', secret = 1})", options: Options{Metatables: true},
			want: `{ <metatable> = "locked" }`},
	})
}

func TestLayout(t *testing.T) {
	const record = `{1, 2, name = "x", at = {x = 1, {}}}`
	check(t, []shown{
		{"{1, 2, 3}", Options{Width: 11}, "{ 1, 2, 3 }"},
		{"{1, 2, 3}", Options{Width: 11, Column: 1}, "{\n  1, 2, 3\n}"},
		{"{'漢字', 'e\u0301'}", Options{Width: 15}, "{ \"漢字\", \"e\u0301\" }"},
		{"{'漢字', 'e\u0301'}", Options{Width: 14}, "{\n  \"漢字\", \"e\u0301\"\n}"},
		{"{100, 200, 300, 400, {1}, 500, k = {1, 2}}", Options{Width: 16}, `
{
  100, 200, 300,
  400,
  { 1 },
  500,
  k = { 1, 2 }
}`},
		{"{('x'):rep(200), 1}", Options{Width: 10}, "{\n  \"" + strings.Repeat("x", 200) + "\",\n  1\n}"},
		{record, Options{Style: Inline, Width: 5}, `{ 1, 2, at = { {}, x = 1 }, name = "x" }`},
		{record, Options{Indices: true, KeyOrder: Inserted}, `{ [1] = 1, [2] = 2, name = "x", at = { [1] = {}, x = 1 } }`},
		{record, Options{Style: Expanded, Indent: 4}, `
{
    1,
    2,
    at = {
        {},
        x = 1
    },
    name = "x"
}`},
		{record, Options{Style: Outline}, `
- 1
- 2
at:
  - {}
  x: 1
name: "x"`},
		{"{{1}, 2, 3}", Options{Style: Outline, Column: 7, Indices: true, Items: 2}, "\n\n  [1]:\n    [1]: 1\n  [2]: 2\n  ... 1 more item"},
	})
}

func TestLimits(t *testing.T) {
	check(t, []shown{
		{"{1, 2, 3, a = 1}", Options{Items: 2}, "{ 1, 2, ... 2 more items }"},
		{"{1, d = 1, b = 1, e = 1, a = 1, c = 1, [7] = 1}", Options{Items: 4}, "{ 1, [7] = 1, a = 1, b = 1, ... 3 more items }"},
		{"{{1, a = 2}, {}}", Options{Depth: 1}, "{ { ... 2 items }, {} }"},
		{"'aéé'", Options{StringLength: 4}, `"aé"... 2 more bytes`},
		{"{longer = 1}", Options{StringLength: 4}, `{ ["long"... 2 more bytes] = 1 }`},
		{"{a = {1, {2}}, b = {3}}", Options{Style: Expanded, Lines: 9}, `
{
  a = {
    1,
    { ... 1 item }
  },
  b = {
    3
  }
}`},
	})
}

func TestLimitsBoundTheWholeText(t *testing.T) {
	L := newState(t)
	for _, source := range []string{
		"_G",
		"local function tree(d) local t = {} for i = 1, d > 0 and 12 or 0 do t['k' .. i] = tree(d - 1) end return t end return tree(4)",
		"local t = {} for i = 1, 60 do t = {t, t, t} end return t",
		"local t = {} for i = 1, 100 do t[i] = {('x'):rep(1e5)} end return t",
	} {
		value := eval(t, L, source)
		for _, style := range []Style{Lua, Inline, Expanded, Outline, JSON, InlineJSON} {
			options := atPrompt
			if options.Style = style; options.isJSON() && source == "_G" {
				continue
			}
			rows := 0
			for line := range strings.SplitSeq(format(t, L, value, options), "\n") {
				rows += 1 + (len(line)-1)/80
			}
			if rows > options.Lines || rows < 10 && style != Inline {
				t.Errorf("%s takes %d rows in the %s style", source, rows, style)
			}
		}
	}
}

func TestLeastKeysOfALargeTable(t *testing.T) {
	check(t, []shown{
		{"local t = {} for i = 9999, 1000, -1 do t['k' .. i] = 0 end return t", Options{Items: 3},
			"{ k1000 = 0, k1001 = 0, k1002 = 0, ... 8997 more items }"},
		{"local t = {[3] = 0} for i = 1, 9000 do t[i + 0.5] = 0 end return t", Options{Items: 3},
			"{ [1.5] = 0, [2.5] = 0, [3] = 0, ... 8998 more items }"},
		// Falling keys are sampled, and the last of these is in the sample.
		{"local t = {} for i = 12800, 1, -1 do t[i + 0.5] = 0 end return t", Options{Items: 1},
			"{ [1.5] = 0, ... 12799 more items }"},
		{"local t = {[0.5] = 0} for i = 12799, 1, -1 do t[i + 0.5] = 0 end return t", Options{Items: 2},
			"{ [0.5] = 0, [1.5] = 0, ... 12798 more items }"},
	})
}

func nested(L *lua.LState, depth int) *lua.LTable {
	t := L.CreateTable(0, 0)
	for range depth - 1 {
		outer := L.CreateTable(1, 0)
		outer.Append(t)
		t = outer
	}
	return t
}

func TestDeepNesting(t *testing.T) {
	L := newState(t)
	if text := format(t, L, nested(L, maxDepth), Options{}); strings.Count(text, "{") != maxDepth {
		t.Errorf("%d levels shown, want %d", strings.Count(text, "{"), maxDepth)
	}
	million := nested(L, 1_000_000)
	if _, err := Format(context.Background(), L, million, Options{}); err == nil || !strings.Contains(err.Error(), "nested more than 10000 deep") {
		t.Errorf("without limits: %v", err)
	}
	if text := format(t, L, million, Options{Lines: 200, Width: 500}); !strings.Contains(text, "{ ... 1 item }") {
		t.Errorf("with a limit on lines: %.100s", text)
	}
}

func TestLongPathsAreCut(t *testing.T) {
	L := newState(t)
	list := eval(t, L, "local first = {} local t = first for i = 1, 50 do t.n = {p = t} t = t.n end return first")
	want := "<cycle to value[... 17 steps]" + strings.Repeat(".n", maxPathSteps) + ">"
	if text := format(t, L, list, Options{}); !strings.Contains(text, want) {
		t.Errorf("no %s in\n%s", want, text)
	}
}

func TestToString(t *testing.T) {
	object := func(body string) string {
		return "setmetatable({1}, {__metatable = 0, __tostring = function(self) " + body + " end})"
	}
	check(t, []shown{
		{source: "{" + object("return 'item ' .. self[1]") + "}", want: "{ item 1 }"},
		{source: object("return 'x'"), options: Options{Raw: true}, want: "{ 1 }"},
		{source: object("return 1.5"), want: "1.5"},
		{source: object(""), want: "{ 1 }"},
		{source: object("return {}"), want: "{ 1 }"},
		{source: object(`error("\27]]", 0)`), want: `{ 1 } --[[ __tostring failed: \27] ]  ]]`},
		{source: object("error({})"), want: "{ 1 } --[[ __tostring failed ]]"},
		{source: object("while true do pcall(function() while true do end end) end"), want: "{ 1 } --[[ __tostring took too long ]]"},
		{source: object(`return "\27[2J\r\255"`), want: `\27[2J\r\255`},
		{source: "{m = " + object(`return "1 0\n0 1"`) + "}", want: "{\n  m = 1 0\n  0 1\n}"},
		{source: "{" + object(`return "a\nb"`) + "}", options: Options{Style: Inline}, want: `{ a\nb }`},
		{source: object("return 'abcdef'"), options: Options{StringLength: 2}, want: "ab... 4 more bytes"},
		{source: "local t = {} t[1], t[2], t.k = " + object("t[2], t.k, t.new = {}, nil, {} return 'x'") + ", 2, 3 return t", want: "{ x, 2, k = 3 }"},
	})
}

func TestLoopingToStringsShareABudget(t *testing.T) {
	L := newState(t)
	value := eval(t, L, `calls = 0 local t = {}
		for i = 1, 500 do t[i] = setmetatable({}, {__tostring = function() calls = calls + 1 while true do end end}) end
		return t`)
	text := format(t, L, value, Options{})
	if calls := L.GetGlobal("calls").(lua.LNumber); calls > 4 || strings.Count(text, "took too long")+strings.Count(text, "was skipped") != 500 {
		t.Errorf("%v calls gave %.200s", calls, text)
	}
}

func TestFormatterComesFirst(t *testing.T) {
	L := newState(t)
	metatable := eval(t, L, "{__tostring = function() return 'usual' end}").(*lua.LTable)
	list := L.NewTable()
	for _, name := range []string{"\x1bspecial", ""} {
		list.Append(&lua.LUserData{Value: name, Metatable: metatable})
	}
	formatter := L.NewFunction(func(L *lua.LState) int {
		L.Push(lua.LString(L.CheckUserData(1).Value.(string)))
		return min(len(L.ToString(-1)), 1)
	})
	got := format(t, L, list, Options{Formatters: map[*lua.LTable]lua.LValue{metatable: formatter}})
	if want := `{ \27special, usual }`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCancelling(t *testing.T) {
	L := newState(t)
	ctx, cancel := context.WithCancelCause(context.Background())
	cause := errors.New("interrupted")
	L.SetGlobal("cancel", L.NewFunction(func(*lua.LState) int { cancel(cause); return 0 }))
	value := eval(t, L, "setmetatable({}, {__tostring = function() cancel() while true do end end})")
	if _, err := Format(ctx, L, value, Options{}); err != cause {
		t.Errorf("error %v, want %v", err, cause)
	}
}

func TestColors(t *testing.T) {
	check(t, []shown{{`{1, k = "s"}`, Options{Colors: Colors{"number": "red", "key": "bold"}},
		"{ \x1b[31m1\x1b[0m, \x1b[1mk\x1b[0m = \"s\" }"}})
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]Options{
		"valid: lua, inline": {Style: "xml"}, "valid: sorted": {KeyOrder: "random"}, "negative": {Depth: -1},
		"too wide": {Indent: 1000}, "unknown colour": {Colors: Colors{"key": "rde"}},
	} {
		if _, err := Format(context.Background(), nil, lua.LNil, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want %q", options, err, want)
		}
	}
}

func TestRandomDataReadsBackAsLua(t *testing.T) {
	L, sequence := newState(t), regexp.MustCompile("\x1b\\[[0-9;]*m")
	for seed := range 300 {
		value := newGenerator(L, seed, roundNumbers).value(4)
		options := Options{Style: []Style{Lua, Inline, Expanded}[seed%3], Width: 10 + seed%90, Indices: seed%5 == 0}
		text := format(t, L, value, options)
		if _, isNumber := value.(lua.LNumber); !isNumber && fingerprint(t, L, eval(t, L, "return "+text)) != fingerprint(t, L, value) {
			t.Fatalf("seed %d reads back changed:\n%s", seed, text)
		}
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && display.Unsafe(r) }) {
			t.Fatalf("seed %d is unsafe: %q", seed, text)
		}
		options.Colors = DefaultColors()
		if coloured := format(t, L, value, options); sequence.ReplaceAllString(coloured, "") != text {
			t.Fatalf("seed %d: colour changed the layout:\n%s", seed, coloured)
		}
	}
}
