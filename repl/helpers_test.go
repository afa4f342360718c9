package repl_test

import (
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

const patience = 30 * time.Second

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// onBothStates runs a test on a stock state and on one of ours.
func onBothStates(t *testing.T, test func(t *testing.T, L *lua.LState)) {
	t.Run("stock", func(t *testing.T) {
		L := lua.NewState()
		defer L.Close()
		test(t, L)
	})
	t.Run("lua51", func(t *testing.T) {
		L := lua51.NewState(lua51.Options{})
		defer lua51.Close(L)
		test(t, L)
	})
}

// converse runs a console on lines of input, and returns all that it printed.
func converse(t *testing.T, L *lua.LState, options repl.Options, lines ...string) string {
	t.Helper()
	var screen strings.Builder
	options.Stdin, options.Stdout = strings.NewReader(strings.Join(lines, "\n")+"\n"), &screen
	if err := repl.New(L, options).Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return screen.String()
}

func evaluate(t *testing.T, console *repl.Console, input string) repl.Result {
	t.Helper()
	result, err := console.Evaluate(t.Context(), input)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func mustRun(t *testing.T, L *lua.LState, name, code string) {
	t.Helper()
	chunk, err := L.Load(strings.NewReader(code), name)
	if err == nil {
		err = L.CallByParam(lua.P{Fn: chunk, Protect: true})
	}
	if err != nil {
		t.Fatal(err)
	}
}

// expectInOrder checks that text holds each part, one after the other.
func expectInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("no %q in its place in:\n%s", part, text)
		}
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func receive[T any](t *testing.T, from <-chan T) (value T) {
	t.Helper()
	select {
	case value = <-from:
	case <-time.After(patience):
		t.Fatal("gave up waiting")
	}
	return value
}

// A loop is a host that calls the global "tick", if there is one, between jobs.
type loop struct {
	jobs chan func()
	done chan struct{}
}

func startLoop(t *testing.T, L *lua.LState) (l *loop, stop func()) {
	l = &loop{jobs: make(chan func()), done: make(chan struct{})}
	var running sync.WaitGroup
	running.Go(func() {
		ticker := time.NewTicker(time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case job := <-l.jobs:
				job()
			case <-ticker.C:
				if tick := L.GetGlobal("tick"); tick != lua.LNil {
					if err := L.CallByParam(lua.P{Fn: tick, Protect: true}); err != nil {
						t.Error(err)
					}
				}
			case <-l.done:
				return
			}
		}
	})
	return l, func() { close(l.done); running.Wait() }
}

func (l *loop) do(job func()) {
	finished := make(chan struct{})
	select {
	case l.jobs <- func() { job(); close(finished) }:
		<-finished
	case <-l.done:
	}
}

// start runs work on a goroutine of its own.
func start(work func() string) <-chan string {
	result := make(chan string, 1)
	go func() { result <- work() }()
	return result
}
