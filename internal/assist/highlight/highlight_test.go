package highlight

import (
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

func TestPaint(t *testing.T) {
	source := "function t.f(a) return nil, true, 1 + a, [[x\ny]] end -- \x1b[2J\n'open"
	want := "<35>function<0> <36>t<0>.<36>f<0>(a) <35>return<0> <1>nil<0>, <1;33>true<0>, <33>1<0> + a, " +
		"<32>[[x<0>\n<32>y]]<0> <35>end<0> <90>-- \\27[2J<0>\n<32>'open<0>"
	want = strings.NewReplacer("<", "\x1b[", ">", "m").Replace(want)
	if got := Paint(source, theme.Default()); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if got := Paint("return 1", theme.Palette{}); got != "return 1" {
		t.Errorf("the zero palette painted %q", got)
	}
}

func TestMatchingBracket(t *testing.T) {
	var palette theme.Palette
	palette.Set("bracket", "bold")
	for typed, want := range map[string]string{
		"f(a[1])|":        " ^    ^",
		"f|(a[1])":        " ^    ^",
		"f(a[1]|)":        " ^    ^",
		"f(a[1|])":        "   ^ ^",
		"f(|')' --)\n)":   " ^        ^",
		"f(a|b)":          "",
		"f(a]|":           "",
		"f(|":             "",
		"s = '()|'":       "",
		"{}|{ --[[}]] }x": "  ^         ^",
	} {
		source := strings.Replace(typed, "|", "", 1)
		marks := ""
		for _, span := range Spans(syntax.Lua51, source, strings.Index(typed, "|"), palette) {
			marks += strings.Repeat(" ", span.Start-len(marks)) + "^"
		}
		if marks != want {
			t.Errorf("%q: marked %q, want %q", typed, marks, want)
		}
	}
}

const indented = `function f(a,
  b)
  if a and -- end
    b
  then
    each(t, function(x)
      print("do")
    end, {
      1,
    })
  elseif b then

  else
    for i = 1, 2 do do x() end
      repeat
        i = i[
          1
        ]
      until i
    end
    while x
    do
      -- comment
    end
  end
end
ending = 1
end
`

func TestIndent(t *testing.T) {
	start := 0
	for line := range strings.Lines(indented) {
		want := (len(line) - len(strings.TrimLeft(line, " "))) / 2
		if line == "\n" {
			want = 2
		}
		// The answer is the same while the rest is yet to be typed.
		for _, source := range []string{indented, indented[:start+len(line)-1]} {
			if got := Indent(source, start); got != want {
				t.Errorf("%q is at level %d, want %d", line, got, want)
			}
		}
		start += len(line)
	}
}

func TestIndentLeavesStringsAlone(t *testing.T) {
	for source, want := range map[string]int{
		"do s = [[\n": -1, "do s = [[\nend]]": -1, "do --[[\nend": -1, "do s = 'a\\\n": -1,
		"do s = 'a\n": 1, "do s = [[\n]]\n": 1,
	} {
		if got := Indent(source, strings.LastIndex(source, "\n")+1); got != want {
			t.Errorf("%q: level %d, want %d", source, got, want)
		}
	}
}

func BenchmarkKeyIn200Lines(b *testing.B) {
	source, palette := strings.Repeat(indented, 7)+"f()", theme.Default()
	for b.Loop() {
		Spans(syntax.Lua51, source, len(source), palette)
		Indent(source, len(source)-3)
	}
}
