package editor

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

func TestWideAndCombiningCharactersWrap(t *testing.T) {
	r := newRig(t, 10, 6, "").read(luaRequest())
	r.Type("e\u0301世界👍世x")
	r.WaitForScreen("> e\u0301世界👍", "世x")
	r.WaitForCursor(3, 1)
	r.Type(left + left + left)
	r.WaitForCursor(7, 0)
	r.Type(home + termtest.Delete)
	r.WaitForScreen("> 世界👍世", "x")
	r.Type(end + backspace)
	r.WaitForScreen("> 世界👍世")
	r.WaitForCursor(0, 1)
	r.Type("0123456789ab" + enter)
	r.wantText("世界👍世0123456789ab")
	r.WaitForScreen("> 世界👍世", "0123456789", "ab")
	r.WaitForCursor(0, 3)
}

func TestInputThatJustFillsARowLeavesNoEmptyOne(t *testing.T) {
	r := newRig(t, 10, 6, "").read(luaRequest())
	r.Type("12345678")
	r.WaitForCursor(0, 1)
	r.Type(enter)
	r.wantText("12345678")
	fmt.Fprintln(r.editor, "next")
	r.WaitForScreen("> 12345678", "next")
}

func TestColouredPromptOfSeveralLines(t *testing.T) {
	request := luaRequest()
	request.Prompt = "\x1b]0;title\a\x1b[1ma heading that wraps\n\x01\x1b[0;31m\x02λ\x1b[m "
	r := newRig(t, 12, 6, "").read(request)
	r.Type("do\rx" + up)
	r.WaitForScreen("a heading th", "at wraps", "λ do", ">>   x")
	r.WaitForCursor(4, 2)
	if style := r.StyleOf("λ"); !r.StyleOf("wraps").Bold || style.Bold || style.Foreground == nil {
		t.Errorf("styles %+v and %+v", r.StyleOf("wraps"), style)
	}
}

func TestResize(t *testing.T) {
	r := newRig(t, 20, 8, "")
	fmt.Fprintln(r.editor, "above")
	r.read(luaRequest()).Type("abcdefghijklmnopqrstuvwxyz")
	r.WaitForScreen("above", "> abcdefghijklmnopqr", "stuvwxyz")
	r.Resize(10, 8)
	r.WaitForScreen("above", "> abcdefgh", "ijklmnopqr", "stuvwxyz")
	r.Resize(40, 8)
	r.WaitForScreen("above", "> abcdefghijklmnopqrstuvwxyz")
	r.WaitForCursor(28, 1)
}

func TestOutputWithoutALineBreakSurvives(t *testing.T) {
	r := newRig(t, 10, 8, "")
	fmt.Fprint(r.TTY(), "part")
	r.editor.FreshLine()
	r.editor.FreshLine()
	fmt.Fprint(r.TTY(), "0123456789")
	r.read(luaRequest())
	r.WaitForScreen("part", "0123456789", ">")
}

func TestOutputAppearsAboveTheInput(t *testing.T) {
	r := open(t, completing("ab", "ac"))
	r.Type("do\ra" + tab)
	input := []string{"> do", ">>   a", "  ab", "  ac"}
	r.WaitForScreen(input...)
	fmt.Fprint(r.editor, "one\ntw")
	r.WaitForScreen(append([]string{"one", "tw"}, input...)...)
	fmt.Fprint(r.editor, "o\n10%\r99%")
	r.WaitForScreen(append([]string{"one", "two", "99%"}, input...)...)
	r.WaitForCursor(6, 4)
	r.Type(ctrl('C'))
	r.WaitForScreen("one", "two", "99%", "> do", ">>   a^C")
}

func TestOutputFromManyGoroutinesWhileTyping(t *testing.T) {
	r := open(t, luaRequest())
	var writers sync.WaitGroup
	var want []string
	for i := range 50 {
		want = append(want, fmt.Sprint("line ", i))
		writers.Go(func() { fmt.Fprintln(r.editor, "line", i) })
		r.Type("x")
	}
	writers.Wait()
	r.Type(enter)
	r.wantText(strings.Repeat("x", 50))
	r.Sync()
	got := append(r.Scrollback(), r.Lines()...)
	want = append(want, "> "+strings.Repeat("x", 38), strings.Repeat("x", 12))
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("shown:\n%s", strings.Join(got, "\n"))
	}
}

func TestBytesPerKeyDoNotGrowWithTheBlock(t *testing.T) {
	for _, lines := range []int{12, 200} {
		request := luaRequest()
		request.Text = numberedBlock(lines)
		r := newRig(t, 80, 24, "").read(request)
		r.WaitFor(">> end")
		for i, key := range slices.Concat(slices.Repeat([]string{up}, min(30, lines-2)), []string{"x", backspace, altEnter, backspace, down}) {
			r.Sync()
			before := len(r.Output())
			r.Type(key)
			r.WaitUntil("a redraw", func() bool { return len(r.Output()) > before })
			if r.Sync(); len(r.Output())-before > 300 {
				t.Fatalf("key %d, %q, in %d lines wrote %q", i, key, lines, r.Output()[before:])
			}
		}
	}
}
