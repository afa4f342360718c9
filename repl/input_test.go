//go:build unix

package repl_test

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/repl"
)

func TestCodeReadsTheConsolesInput(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		screen := converse(t, L, repl.Options{}, "io.read()", "typed", "io.stdin:read(2)", "ab1 + 1", "io.read('*n')", "42 'rest'")
		expectInOrder(t, screen, `_[1] = "typed"`, `_[2] = "ab"`, "_[3] = 2", "_[4] = 42", `_[5] = "rest"`)
	})
}

// A cue calls back when some text is written.
type cue struct {
	text string
	then func()
}

func (c cue) Write(p []byte) (int, error) {
	if strings.Contains(string(p), c.text) {
		go c.then()
	}
	return len(p), nil
}

func TestCancellingSwallowsNoInput(t *testing.T) {
	pipes := map[string]func() (io.ReadCloser, io.WriteCloser){
		"io.Pipe": func() (io.ReadCloser, io.WriteCloser) { return io.Pipe() },
		"os.Pipe": func() (io.ReadCloser, io.WriteCloser) { r, w, _ := os.Pipe(); return r, w },
	}
	for kind, pipe := range pipes {
		for place, input := range map[string]string{"prompt": "print('now')\n", "io.read": "print('now') io.read() wentOn = true\n"} {
			t.Run(kind+" at "+place, func(t *testing.T) {
				onBothStates(t, func(t *testing.T, L *lua.LState) {
					r, w := pipe()
					defer r.Close()
					ctx, cancel := context.WithCancel(t.Context())
					go io.WriteString(w, input)
					ended := make(chan error)
					go func() { ended <- repl.New(L, repl.Options{Stdin: r, Stdout: cue{"now", cancel}}).Run(ctx) }()
					err := receive(t, ended)
					go func() { io.WriteString(w, "later\n"); w.Close() }()
					if rest, _ := io.ReadAll(r); !errors.Is(err, context.Canceled) || string(rest) != "later\n" || L.GetGlobal("wentOn") != lua.LNil {
						t.Errorf("got %v, with %q unread", err, rest)
					}
				})
			})
		}
	}
}

func TestChildProgramsFollowTheConsole(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		screen := converse(t, L, repl.Options{}, "os.execute('echo out; echo err >&2')", "os.execute('exit 3') ~= 0")
		expectInOrder(t, screen, "out\n", "_[1] = 0", "_[2] = true")
		expectInOrder(t, screen, "err\n")

		ctx, cancel := context.WithCancel(t.Context())
		options := repl.Options{Stdin: strings.NewReader("os.execute('echo now; exec sleep 100')\n"), Stdout: cue{"now", cancel}}
		ended := make(chan error)
		go func() { ended <- repl.New(L, options).Run(ctx) }()
		if err := receive(t, ended); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}
