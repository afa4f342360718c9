package lib_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// These test what Debian's C modules lack, and so no sheet can record.

// expectAll checks expressions, whose results or error are joined by spaces.
func expectAll(t *testing.T, setUp string, cases [][2]string) {
	t.Helper()
	L := newState(t)
	expect(t, L, setUp+`
		function joined(...)
			local texts = {}
			for i = 1, select("#", ...) do texts[i] = tostring((select(i, ...))) end
			return table.concat(texts, " ")
		end`, "nil")
	for _, c := range cases {
		expect(t, L, "return joined("+c[0]+")", c[1])
	}
}

const importLPeg = `setmetatable(_G, {__index = require "lpeg"})
	function repeated(times, value, step) for i = 1, times do value = step(value, i) end return value end
	`

func TestLPegCodePoints(t *testing.T) {
	expectAll(t, importLPeg+`any = utfR(0, 0x10FFFF)`, [][2]string{
		{`match(C(utfR(0x3B1, 0x3C9)^1), "αβωa")`, "αβω"},
		{`match(utfR(0x3B2, 0x3C8), "α"), match(utfR(0x3B2, 0x3C8), "ω"), match(utfR(97, 98), "b")`, "nil nil 2"},
		{`match(C(any)^0, "aé€😀\239\191\189")`, "a é € 😀 \uFFFD"},
		{`match(utfR(0xD800, 0xDFFF), "\237\160\128"), match(utfR(0xD800, 0xDFFF), "\237\159\191")`, "4 nil"},
		{`any:match "", any:match "\128", any:match "\195", any:match "\192\128", any:match "\244\144\128\128"`, "nil nil nil nil nil"},
		{`match(any * B(utfR(0x80, 0x7FF)), "é")`, "3"},
		{`B(any)`, "test:1: bad argument #1 to 'B' (pattern may not have fixed length)"},
		{`utfR(2, 1)`, "test:1: bad argument #2 to 'utfR' (empty range)"},
		{`utfR(1, 0x110000)`, "test:1: bad argument #2 to 'utfR' (invalid code point)"},
	})
}

func TestLPegAccumulators(t *testing.T) {
	expectAll(t, importLPeg+`digit = R"09" / tonumber function add(a, b) return a + b end`, [][2]string{
		{`match(digit * ("+" * digit % add)^0, "1+2+3")`, "6"},
		{`match(digit * digit * (digit % add) * digit, "1234")`, "1 5 4"},
		{`match(Cc(1) * (P"7" % joined) * (C(1) * C(1) % joined), "7ab")`, "1 7 a b"},
		{`match(C(digit * (digit % add)), "12")`, "12 3"},
		{`match(Ct"" * (C(1) * "=" * digit % rawset)^0, "a=1b=2").b`, "2"},
		{`match(Ct(Cg(digit * (digit % add)) * digit), "124")[1]`, "3"},
		{`match(Cc(1) * (P"" % function() end), "")`, "nil"},
		{`match(digit % add, "1")`, "test:1: no previous value for accumulator capture"},
		{`match(Cc(1) * Cs(digit % add), "1")`, "test:1: invalid context for an accumulator capture"},
		{`match(Ct(digit % joined), "1")`, "test:1: invalid context for an accumulator capture"},
		{`digit % 1`, "test:1: bad argument #2 to '?' (function expected, got number)"},
	})
}

func TestLPegLimits(t *testing.T) {
	const tooDeep = "pattern nested too deeply (limit is 10000 levels)"
	expectAll(t, importLPeg+`
		function chained(depth)
			local rules = repeated(999, {}, function(t, i) t[i] = repeated(depth, V(i + 1), Cs) return t end)
			rules[1000] = P"a"
			return rules
		end`, [][2]string{
		{`repeated(9999, P"a", Cs):match "a"`, "a"},
		{`repeated(10000, P"a", Cs)`, "test:2: " + tooDeep},
		{`repeated(1e5, P"a", function(p) return P{p} end)`, "test:1: " + tooDeep},
		{`P(chained(5)) and "made"`, "made"},
		{`P(chained(20))`, "test:1: " + tooDeep},
		{`repeated(1e5, P"a", function(p) return p * "b" end):match("a" .. ("b"):rep(1e5))`, "100002"},
		{`repeated(2e4, P(false), function(p, i) return p + (i .. ";") end):match "19999;"`, "7"},
		{`repeated(99, P"a", function(p) return p * p^-1 end)`, "test:1: pattern too large (limit is 5000000 parts)"},
		{`P"a"^1e18`, "test:1: pattern too large (limit is 5000000 parts)"},
		{`match(1e18, "a"), match(-1e18, "a")`, "nil 1"},
		{`setmaxstack(1e7), match({"(" * V(1)^-1 * ")"}, ("("):rep(1e6) .. (")"):rep(1e6))`, "nil 2000001"},
		{`match({Cs("a" * V(1)^-1)}, ("a"):rep(1e6))`, "test:1: subcapture nesting too deep"},
		{`select("#", match(C(1)^0, ("a"):rep(1e5)))`, "100000"},
		{`select("#", match(Cc(1, 2)^-1 * (1 * Cc(1, 2, 3, 4, 5))^0, ("a"):rep(3e5)))`, "1500002"},
		{`match((1 * Cc(1, 2, 3, 4, 5))^0, ("a"):rep(1e6))`, "test:1: stack overflow (too many captures)"},
		{`match((1 * Cc(1, 2, 3, 4, 5))^0 / print, ("a"):rep(1e6))`, "test:1: stack overflow (too many captures)"},
	})
}

func TestLPegPatternsShareButDoNotChange(t *testing.T) {
	expectAll(t, importLPeg+`base = P"a" * "b" * "c" one, other = base * "1", base * "2"`, [][2]string{
		{`base:match "abc", one:match "abc1", other:match "abc2", one:match "abc2"`, "4 5 5 nil"},
	})
}

func TestLPegLoadedAgainHasTheSameKindOfPattern(t *testing.T) {
	expectAll(t, `old = require "lpeg".P"a" package.loaded.lpeg = nil new = require "lpeg".P"b"`, [][2]string{
		{`getmetatable(old) == getmetatable(new), (old * new):match "ab"`, "true 3"},
	})
}

func TestLPegPatternsPrintAsTheirSource(t *testing.T) {
	cases := [][2]string{
		{`R"az" + "_" + S"xy"`, `pattern: R"az" + P"_"`},
		{`(tostring(P(print) * -1):gsub(tostring(print), "PRINT"))`, `pattern: Cmt(P(true), <PRINT>) * -P(1)`},
		{`#tostring(P"long"^1 * ("x"):rep(1e6)):match "^(.*)%.%.%. %(0x%x+%)$"`, "309"},
		{`Cc(0.1, 0.1 + 0.2)`, `pattern: Cc(0.1, 0.30000000000000004)`},
	}
	for _, source := range []string{
		`P"ab" * (R("09", "az") + S"+-")^1 * P(3)^-2`, `(1 - S"\n\"")^0 - P"\000\255"`, `B(P"b") * -(#P"a") + P(true)`,
		`Ct(Cg(C(P(1)), "x") * Cb"x" * Cp() * Carg(1) * Cc(1.5, nil, true))`, `Cs(P"a" / "%0" * (P"b" / 2))`, `utfR(0x80, 0x7FF)`,
		`P{ "S", S = P"(" * V"S"^0 * V(2), [2] = S"" }`, `P{ P"a" * V(1) + P"bc" }`,
	} {
		cases = append(cases, [2]string{source, "pattern: " + source})
	}
	expectAll(t, importLPeg, cases)
}

func TestLPegPatternsThatDifferPrintDifferently(t *testing.T) {
	expectAll(t, importLPeg+`long = ("x"):rep(400) function alike(a, b) return tostring(a) == tostring(b) end`, [][2]string{
		{`alike(P(1) / string.upper, P(1) / string.lower)`, "false"},
		{`alike(P(1) / {a = 1}, P(1) / {a = 2})`, "false"},
		{`alike(Cc(io.stdin), Cc(io.stdout))`, "false"},
		{`alike(Cc(2^53), Cc(2^53 + 2))`, "false"},
		{`alike(P(long) * "a", P(long) * "b")`, "false"},
		{`alike(P(1) / string.upper, P(1) / string.upper)`, "true"},
	})
}

func TestCJSONArrayMarks(t *testing.T) {
	expectAll(t, `json = require "cjson" other = require("cjson.safe").new()`, [][2]string{
		{`json.encode(json.empty_array), other.encode {a = json.empty_array}`, `[] {"a":[]}`},
		{`json.encode(setmetatable({}, json.array_mt)), other.encode(setmetatable({1, 2, x = 3, [99] = 4}, json.array_mt))`, `[] [1,2]`},
		{`json.encode(setmetatable({}, json.empty_array_mt)), json.encode(setmetatable({x = 1}, json.empty_array_mt))`, `[] {"x":1}`},
		{`other.decode_array_with_array_mt(true), json.encode(other.decode "[[],{}]"), json.encode(json.decode "[[]]")`, `true [[],{}] [{}]`},
		{`other.encode_empty_table_as_object(false), other.encode {}, json.encode {}`, `false [] {}`},
		{`other.encode_escape_forward_slash(false), other.encode "/", json.encode "/"`, `false "/" "\/"`},
	})
}

func TestCJSONDepthHasACeiling(t *testing.T) {
	expectAll(t, `json = require "cjson.safe" json.encode_max_depth(2e9) json.decode_max_depth(2e9) loop = {} loop.next = loop`, [][2]string{
		{`#json.encode(json.decode(("["):rep(1e4) .. "1" .. ("]"):rep(1e4)))`, "20001"},
		{`json.decode(("["):rep(1e7))`, "nil Found too many nested data structures (10001) at character 10001"},
		{`json.encode(loop)`, "nil Cannot serialise, excessive nesting (10001)"},
	})
}

func TestIsattyOfOtherThings(t *testing.T) {
	expectAll(t, `isatty, file = require("term.core").isatty, io.tmpfile() file:close()`, [][2]string{
		{`isatty(file)`, "false"},
		{`isatty(1)`, "test:1: bad argument #1 to 'isatty' (FILE* expected, got number)"},
	})
}

// TestLuaRocks follows the manual's set-up, then installs a rock and the one
// that it needs. The only server is a folder.
func TestLuaRocks(t *testing.T) {
	needLinux(t)
	luarocks := testenv.Program(t, "luarocks")
	manual, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "modules.md"))
	if err != nil {
		t.Fatal(err)
	}
	var script strings.Builder
	for _, block := range regexp.MustCompile("(?s)```bash\n(.*?)```").FindAllSubmatch(manual, -1) {
		script.Write(block[1])
	}
	script.WriteString(`
		rocks() { gluap /usr/bin/luarocks --only-server="$HOME/server" --tree="$HOME/.luarocks" "$@"; }
		mkdir server
		cp -r "$ROCKS" rocks
		cd rocks
		rocks make words-1.0-1.rockspec
		rocks make shout-1.0-1.rockspec
		cd
		rm -r rocks
		gluap -e 'print(#require "words" "one two three")'
		.luarocks/bin/shout "from a rock"
		rocks remove shout
		test ! -e .luarocks/bin/shout`)

	cmd := exec.Command("sh", "-ec", strings.ReplaceAll(script.String(), "/usr/bin/luarocks", luarocks))
	cmd.Dir = t.TempDir()
	cmd.Env = []string{
		"HOME=" + cmd.Dir, "USER=" + os.Getenv("USER"), "ROCKS=" + testdata(t, "rocks"),
		"PATH=" + filepath.Dir(testenv.Gluap(t)) + ":" + os.Getenv("PATH"),
	}
	output, err := cmd.CombinedOutput()
	if text := string(output); err != nil || strings.Contains(text, "Warning") || !strings.Contains(text, "\n3\nFROM A ROCK (gluap)\n") {
		t.Errorf("%v\n%s", err, text)
	}
}
