package editor

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestEveryWayOutRestoresTheTerminal(t *testing.T) {
	for name, c := range map[string]struct {
		leave func(*rig)
		want  outcome
	}{
		"enter":                {func(r *rig) { r.Send(enter) }, outcome{text: "abc"}},
		"interrupt":            {func(r *rig) { r.Send(ctrl('C')) }, outcome{err: ErrInterrupted}},
		"cancel":               {func(r *rig) { r.cancel() }, outcome{text: "abc", err: context.Canceled}},
		"close":                {func(r *rig) { r.editor.Close() }, outcome{text: "abc", err: io.EOF}},
		"close in a search":    {func(r *rig) { r.Type(ctrl('R')); r.editor.Close() }, outcome{text: "abc", err: io.EOF}},
		"close in a paste":     {func(r *rig) { r.Type("\x1b[200~"); r.editor.Close() }, outcome{text: "abc", err: io.EOF}},
		"panic in the loop":    {func(r *rig) { r.Send(altEnter) }, outcome{fault: "in Indent"}},
		"panic beside of it":   {func(r *rig) { r.Send(tab) }, outcome{fault: "in Complete"}},
		"cancel awaiting help": {func(r *rig) { r.Type(termtest.F1); r.cancel() }, outcome{text: "abc", err: context.Canceled}},
	} {
		t.Run(name, func(t *testing.T) {
			request := luaRequest()
			request.Indent = func(string, int) int { panic("in Indent") }
			request.Complete = func(context.Context, string, int) Completion { panic("in Complete") }
			request.Help = func(ctx context.Context, _ string, _ int) string { <-ctx.Done(); return "" }
			r := newRig(t, 40, 10, "")
			mode, goroutines := r.Mode(), goleak.IgnoreCurrent()
			r.read(request).Type("abc")
			r.WaitFor("> abc")
			c.leave(r)
			if got := r.outcome(); got != c.want {
				t.Errorf("Read gave %+v, want %+v", got, c.want)
			}
			r.Sync()
			if output := r.Output(); r.Mode() != mode || strings.LastIndex(output, "?2004l") < strings.LastIndex(output, "?2004h") {
				t.Errorf("the terminal was not restored: %s, %q", r.Mode(), output)
			}
			goleak.VerifyNone(t, goroutines)
		})
	}
}

func TestCancelWithdrawsThePromptAndSwallowsNothing(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("do\rx")
	r.WaitFor(">>   x")
	r.cancel()
	r.wantResult("do\n  x", context.Canceled)
	r.WaitForScreen()
	r.Send("later\r")
	line := make([]byte, 100)
	if n, err := r.TTY().Read(line); string(line[:n]) != "later\n" {
		t.Errorf("the next reader got %q, %v", line[:n], err)
	}
}

func TestCloseRestoresTheTerminalWhileACallbackIsStuck(t *testing.T) {
	request, stuck := luaRequest(), make(chan struct{})
	request.Finished = func(string) bool { stuck <- struct{}{}; <-stuck; return false }
	r := open(t, request)
	r.Send(enter)
	<-stuck
	if r.editor.Close(); r.Raw() {
		t.Error("the terminal is still raw")
	}
	close(stuck)
	r.outcome()
	r.read(request).wantResult("", io.EOF)
}

func TestSeveralEditorsAtOnce(t *testing.T) {
	first, second := open(t, luaRequest()), open(t, luaRequest())
	first.Type("one" + ctrl('W'))
	second.Type("two" + ctrl('Y') + enter)
	second.wantText("two")
	if _, err := first.editor.Read(t.Context(), Request{}); err != errBusy {
		t.Errorf("a second Read gave %v", err)
	}
	first.Type(ctrl('Y') + enter)
	first.wantText("one")
}

// echoProgram, set in the environment, turns the test binary into a program
// that prints one input.
const echoProgram = "EDITOR_TEST_ECHO"

func runEchoProgram() {
	text, err := New(Config{}).Read(context.Background(), luaRequest())
	fmt.Printf("read %q %v\n", text, err)
	_, _ = fmt.Scanln() // lets the test see the terminal's mode
}

func TestSuspendAndResume(t *testing.T) {
	shell := exec.Command(testenv.Program(t, "bash"), "--norc", "-i", "-b")
	shell.Env = termtest.Env(t, "PS1=$ ", "PROGRAM="+os.Args[0], echoProgram+"=1", "GORACE=atexit_sleep_ms=0")
	term := termtest.Start(t, shell, 60, 40)
	term.WaitFor("$")
	term.Send(`"$PROGRAM"` + enter)
	term.WaitForEnd(">")
	term.Type("do\rx()" + ctrl('Z'))
	term.WaitFor("Stopped")
	term.WaitForEnd("$")
	term.Send("fg" + enter)
	term.WaitForEnd(`"$PROGRAM"`, "> do", ">>   x()")

	// Sent to the background, it must not take the shell's mode for the normal one.
	term.Type(ctrl('Z'))
	term.WaitForEnd("$")
	term.Send("bg" + enter)
	term.WaitUntil("a third stop", func() bool { return strings.Count(term.Output(), "Stopped") == 3 })
	term.Send("fg" + enter)
	term.WaitForEnd("> do", ">>   x()")
	term.Type("\rend\r")
	term.WaitForEnd(`read "do\n  x()\nend" <nil>`)
	if term.Raw() {
		t.Error("the terminal was left raw")
	}
}

func TestSuspendWithoutAShellGoesOn(t *testing.T) {
	program := exec.Command(os.Args[0])
	program.Env = termtest.Env(t, echoProgram+"=1")
	term := termtest.Start(t, program, 60, 20)
	term.WaitForEnd(">")
	term.Type("a" + ctrl('Z'))
	term.WaitForScreen("> a", "> a")
	term.Type("b" + enter)
	term.WaitFor(`read "ab" <nil>`)
}
