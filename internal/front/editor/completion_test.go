package editor

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

// answering returns a request whose completion is always the same.
func answering(start, end int, texts ...string) Request {
	request, answer := luaRequest(), Completion{Start: start, End: end}
	for _, text := range texts {
		answer.Candidates = append(answer.Candidates, Candidate{Text: text})
	}
	request.Complete = func(context.Context, string, int) Completion { return answer }
	return request
}

func manyNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf("key%06d", i)
	}
	return names
}

func TestPrefixThenMenu(t *testing.T) {
	r := open(t, completing("setfenv=function", "setmetatable=function", "settings={...}"))
	menu := []string{"  setfenv       function", "  setmetatable  function", "  settings      {...}"}
	r.Type("s" + tab)
	r.WaitForScreen("> set")
	for _, step := range [][2]string{{tab, "set"}, {tab, "setfenv"}, {down, "setmetatable"}, {shiftTab, "setfenv"},
		{up, "settings"}, {left, "setmetatable"}, {right, "settings"}} {
		r.Type(step[0])
		r.WaitForScreen(append([]string{"> " + step[1]}, menu...)...)
	}
	r.WaitUntil("one selection", func() bool { return r.StyleOf("settings").Reverse && !r.StyleOf("setfenv").Reverse })
	r.Send(esc)
	r.WaitForScreen("> set")
	r.Type(tab + tab + enter)
	r.WaitForScreen("> setfenv")
	r.Type(enter)
	r.wantText("setfenv")
}

func TestTypingNarrowsTheMenu(t *testing.T) {
	r := open(t, completing("a", "abc", "abd", "ax"))
	r.Type("a" + tab)
	r.WaitForScreen("> a", "  a", "  abc", "  abd", "  ax")
	r.Type("b")
	r.WaitForScreen("> ab", "  abc", "  abd")
	r.Type(backspace + "x")
	r.WaitForScreen("> ax", "  ax")
	r.Type("(")
	r.WaitForScreen("> ax(")
	r.Type("ab" + tab + tab + ")")
	r.WaitForScreen("> ax(abc)")
}

func TestCandidatesMayRewriteButNeverLoseText(t *testing.T) {
	for _, c := range []struct {
		typed   string
		request Request
		want    string
	}{
		{"t.wi", answering(1, 4, `["with space"]`), `t["with space"]`},
		{"t.wi", answering(1, 4, `["with a"]`, `["with b"]`), `t["with `},
		{"t.wi", answering(1, 4, `.width`, `["with b"]`), `t.wi`},
		{"gmt", answering(0, 3, "get_a_mt", "get_b_mt"), "gmt"},
		{"gmt", answering(0, 3, "getmetatable", "getmetatables"), "getmetatable"},
		{"a", answering(0, 1, "aé", "aè"), "a"},
		{"abc" + left, answering(0, 3, "abxyz"), "abxyz"},
		{"a", answering(-5, 99, "b"), "b"},
	} {
		c.request.Finished = nil
		r := open(t, c.request)
		r.Type(c.typed + tab + enter)
		r.wantText(c.want)
	}
}

func TestKeysAfterTabApplyAfterIt(t *testing.T) {
	request := completing("print")
	names := request.Complete
	request.Complete = func(ctx context.Context, text string, cursor int) Completion {
		if text == "print" {
			return Completion{Start: cursor, End: cursor, Candidates: []Candidate{{Text: "("}}}
		}
		return names(ctx, text, cursor)
	}
	r := open(t, request)
	r.Send("pr\t(1)\r")
	r.wantText("print(1)")
	r.read(request).Send("pr\t\t'x')\r")
	r.wantText("print('x')")
}

func TestMenuScrolls(t *testing.T) {
	r := newRig(t, 30, 5, "").read(completing(manyNames(100_000)...))
	r.Type("key0" + tab)
	r.WaitForScreen("> key0", "  key000000  key000003", "  key000001  key000004", "  key000002  key000005", "  1-6 of 100000")
	r.Type(tab + right + right)
	r.WaitForScreen("> key000006", "  key000006  key000009", "  key000007  key000010", "  key000008  key000011", "  7-12 of 100000")
	r.Type(termtest.PageUp + shiftTab)
	r.WaitForScreen("> key099999", "  key099996  key099999", "  key099997", "  key099998", "  99997-100000 of 100000")
	r.Type(enter + enter)
	r.wantText("key099999")
	r.WaitForScreen("> key099999")
	if left := r.Scrollback(); len(left) > 0 {
		t.Errorf("scrollback: %q", left)
	}
}

func TestWideAndUnsafeCandidates(t *testing.T) {
	r := newRig(t, 20, 10, "").read(completing("a"+strings.Repeat("世", 50), "a\x1b[2J\xff", "ab=\x07\n"))
	r.Type("a" + tab)
	r.WaitForScreen("> a", "  a世世世世世世世世…", "  a^[[2J<ff>", "  ab           ^G^J")
}

func TestInputrcCompletionSettings(t *testing.T) {
	r := newRig(t, 40, 10, "set show-all-if-ambiguous on\nset completion-ignore-case on").read(answering(0, 1, "Print", "private"))
	r.Type("p" + tab)
	r.WaitForScreen("> Pri", "  Print", "  private")
	r.Type(shiftTab)
	r.WaitFor("> private")
	if !r.editor.IgnoreCase() {
		t.Error("IgnoreCase is false")
	}
}

func TestConfirm(t *testing.T) {
	var loads atomic.Int32
	request := luaRequest()
	request.Complete = func(_ context.Context, text string, _ int) Completion {
		if text == "m" {
			return Completion{End: 1, Candidates: []Candidate{{Text: "mod"}, {Text: "mix"}}}
		}
		return Completion{Question: map[string]string{"mod": "load? (y/n)"}[text], Confirm: func(context.Context) Completion {
			return Completion{Message: fmt.Sprint("load ", loads.Add(1))}
		}}
	}
	r := open(t, request)
	for _, step := range []struct {
		keys   string
		screen []string
	}{
		{"m" + tab + "ix", []string{"> mix"}}, // narrowing loads nothing
		{tab, []string{"> mix", "load 1"}},
		{ctrl('U') + "mod" + tab, []string{"> mod", "load? (y/n)"}},
		{"n", []string{"> mod"}},
		{tab, []string{"> mod", "load? (y/n)"}},
		{"y", []string{"> mod", "load 2"}},
		{tab + ".", []string{"> mod."}},
	} {
		r.Type(step.keys)
		r.WaitForScreen(step.screen...)
	}
}

func TestBusyHostNeverFreezesTyping(t *testing.T) {
	request, answer := luaRequest(), make(chan struct{})
	request.Complete = func(ctx context.Context, text string, cursor int) Completion {
		select {
		case <-answer:
		case <-ctx.Done():
		}
		return Completion{End: cursor, Candidates: []Candidate{{Text: text + "_done"}}}
	}
	request.Hint = func(ctx context.Context, _ string, _ int) Hint { <-ctx.Done(); return Hint{Text: "stale"} }
	r := open(t, request)
	r.Type("a" + tab + "b")
	r.WaitForScreen("> ab")
	r.Type(tab)
	answer <- struct{}{}
	r.WaitForScreen("> ab_done")
	r.Type(tab + ctrl('C'))
	r.wantResult("", ErrInterrupted)
	if r.Sync(); strings.Contains(r.Output(), "stale") {
		t.Error("a cancelled hint was shown")
	}
}

func TestEnterWaitsForASlowTab(t *testing.T) {
	request := completing("print")
	quick := request.Complete
	request.Complete = func(ctx context.Context, text string, cursor int) Completion {
		time.Sleep(600 * time.Millisecond) // too slow for other keys
		return quick(ctx, text, cursor)
	}
	r := open(t, request)
	r.Send("pr" + tab + enter + "x" + ctrl('C'))
	r.wantText("print")
	r.read(request).wantResult("", ErrInterrupted)
}

func TestHintAndHelpLeaveNothingBehind(t *testing.T) {
	request := luaRequest()
	request.Hint = func(_ context.Context, text string, _ int) Hint {
		if strings.HasSuffix(text, "(") {
			return Hint{Text: "f(first, second)", MarkStart: 2, MarkEnd: 7}
		}
		return Hint{Text: "f(a, very, long, list, of, parameters, until, the, last)", MarkStart: 51, MarkEnd: 55}
	}
	request.Help = func(_ context.Context, text string, _ int) string { return "about " + text + "\n\x1b[1mmore\x1b[0m\n" }
	r := newRig(t, 30, 4, "")
	fmt.Fprint(r.editor, "1\n2\n3\n")
	r.read(request).Type("f(")
	r.WaitForEnd("> f(", "f(first, second)")
	if !r.StyleOf("first").Bold || !r.StyleOf("second").Dim {
		t.Error("the argument is not marked")
	}
	r.Type(termtest.F1)
	r.WaitForEnd("> f(", "about f(", "more")
	r.Type("1)")
	r.WaitForEnd("> f(1)", "…parameters, until, the, last)")
	r.Type(enter)
	r.wantText("f(1)")
	r.Sync()
	if all := append(r.Scrollback(), r.Lines()...); !slices.Equal(all, []string{"1", "2", "3", "> f(1)"}) {
		t.Errorf("left behind: %q", all)
	}
}

func TestLongHelpGoesAboveTheInput(t *testing.T) {
	request := luaRequest()
	request.Help = func(context.Context, string, int) string { return "1\n2\n3\n4\n5\n6" }
	r := open(t, request)
	r.Type("f" + termtest.F1)
	r.WaitForScreen("1", "2", "3", "4", "5", "6", "> f")
}
