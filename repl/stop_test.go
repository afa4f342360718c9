package repl_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/repl"
)

func TestTheHostsOwnCodeStopsAtTheOpenPrompt(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game.lua", "count = 0\nfunction tick()\n  local step = 1\n  count = count + step\n  return count\nend")
		host, stopHost := startLoop(t, L)
		defer stopHost()
		term, _, stop := onTerminal(t, L, repl.Options{Do: host.do})
		defer stop()
		term.Type(".break game.lua:4 if go\r")
		term.WaitForEnd("breakpoint 1 at game.lua:4 if go", ">")
		term.Type("draft")
		term.WaitForEnd("> draft")
		host.do(func() { L.SetGlobal("go", lua.LTrue) })
		term.WaitForEnd("debug> draft")
		term.Submit(termtest.Ctrl('U')+"count, go = 0; ste\t = 500", ".next")
		term.WaitFor("stopped at game.lua:5")
		term.Submit("count")
		term.WaitForEnd("_[1] = 500", "debug>")
		term.Type(termtest.Ctrl('D'))
		term.WaitForEnd(">")
	})
}

func TestEnterFromGo(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		var screen strings.Builder
		console := repl.New(L, repl.Options{Stdin: strings.NewReader("x = x + up\n.bt\n"), Stdout: &screen})
		L.SetGlobal("pause", L.NewFunction(func(L *lua.LState) int {
			if err := console.Enter(t.Context(), L); err != nil {
				t.Error(err)
			}
			return 0
		}))
		mustRun(t, L, "host.lua", "local up = 10\nlocal function f(x)\n  pause()\n  return x, up\nend\nresult = coroutine.wrap(function() return (f(1)) end)()")
		expectInOrder(t, screen.String(), "stopped at host.lua:3", "#0 host.lua:3", "in a coroutine", "host.lua:6")
		if got := L.GetGlobal("result"); got != lua.LNumber(11) {
			t.Errorf("result = %v", got)
		}
	})
}

func TestPostMortemForHosts(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		var screen strings.Builder
		console := repl.New(L, repl.Options{Stdin: strings.NewReader("secret\n"), Stdout: &screen})
		mustRun(t, L, "host.lua", "function f()\n  local secret = 42\n  error('failed')\nend")
		L.Push(L.GetGlobal("f"))
		err := L.PCall(0, 0, L.NewFunction(console.PostMortemHandler(t.Context())))
		if err == nil || !strings.Contains(err.Error(), "host.lua:3: failed") {
			t.Errorf("got %v", err)
		}
		expectInOrder(t, screen.String(), "failed", "stopped at host.lua:3", "_[1] = 42")
	})
}

func TestAStopOutlastsTheHostsDeadline(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "host.lua", "function f(n)\n  local twice = 2 * n\n  after = twice\nend")
		ctx, expire := context.WithCancel(t.Context())
		defer expire()
		L.SetContext(ctx)
		L.SetGlobal("expire", L.NewFunction(func(*lua.LState) int { expire(); return 0 }))
		var screen strings.Builder
		console := repl.New(L, repl.Options{Stdin: strings.NewReader("expire()\nn + 1\n.continue\n"), Stdout: &screen})
		_, err := console.Debug(t.Context(), L.GetGlobal("f"), lua.LNumber(4))
		expectInOrder(t, screen.String(), "stopped at host.lua:2", "debug> debug> _[1] = 5")
		if err == nil || L.GetGlobal("after") != lua.LNil || L.Context() != ctx {
			t.Errorf("the code went on: %v", err)
		}
	})
}

func TestCancellingEnterAtAnOpenPrompt(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	host, stopHost := startLoop(t, L)
	defer stopHost()
	term, console, stop := onTerminal(t, L, repl.Options{Do: host.do})
	defer stop()
	ctx, cancel := context.WithCancel(t.Context())
	entered := make(chan error, 1)
	go host.do(func() {
		L.SetGlobal("pause", L.NewFunction(func(L *lua.LState) int { entered <- console.Enter(ctx, L); return 0 }))
		L.DoString("local function f() pause() end f()")
	})
	term.WaitForEnd("debug>")
	cancel()
	if err := receive(t, entered); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	term.WaitForEnd("the stopped code has been cancelled", ">")
}

func TestPostMortemOfAFullStack(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		screen := converse(t, L, repl.Options{PostMortem: true},
			"local function deep(n) return 1 + deep(n + 1) end", "deep(1)",
			"n > 100, coroutine.wrap(function() return type(n) end)()", ".continue", "1 + 1")
		expectInOrder(t, screen, "overflow", "debug> _[1] = true\n_[2] = \"number\"", "> _[3] = 2")
	})
}

func TestExitAfterAFailureIsAFailure(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	mustRun(t, L, "host.lua", "function f() error('failed') end")
	status := 0
	options := repl.Options{Stdin: strings.NewReader(".exit\n"), Stdout: io.Discard, PostMortem: true, OnExit: func(code int) { status = code }}
	if repl.New(L, options).Call(t.Context(), L.GetGlobal("f")); status != 1 {
		t.Errorf("the status is %d", status)
	}
}

func TestPastedStepsAllRun(t *testing.T) {
	t.Setenv("TERM", "xterm")
	L := lua.NewState()
	defer L.Close()
	mustRun(t, L, "host.lua", "function f()\n  local a = 1\n  local b = 2\n  return a + b\nend")
	term := termtest.Open(t, 70, 30)
	ended := make(chan error)
	go func() {
		_, err := repl.New(L, repl.Options{Stdin: term.TTY(), Stdout: term.TTY()}).Debug(t.Context(), L.GetGlobal("f"))
		ended <- err
	}()
	term.WaitForEnd("debug>")
	term.Paste(".next\n.next\na + b")
	term.Type("\r")
	term.WaitForEnd("stopped at host.lua:3: in function <host.lua:1>", "stopped at host.lua:4: in function <host.lua:1>", "_[1] = 3", "debug>")
	term.Type(termtest.Ctrl('D'))
	if err := receive(t, ended); err != nil {
		t.Error(err)
	}
}

func TestAStepPastAnInputLeavesTheHostAlone(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game.lua", "function tick() end")
		host, stopHost := startLoop(t, L)
		defer stopHost()
		term, _, stop := onTerminal(t, L, repl.Options{Do: host.do})
		defer stop()
		term.Submit("local function f() prompt.enter() end f()", ".step")
		term.WaitForEnd(">")
		ran := make(chan error)
		go host.do(func() { ran <- L.DoString("tick()") })
		if err := receive(t, ran); err != nil {
			t.Error(err)
		}
	})
}

func TestSteppingInTheHostsOwnCoroutine(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game.lua", "function actor(n)\n  while true do pause()\n    n = n + 1\n    coroutine.yield(n)\n  end\nend")
		actor := L.GetGlobal("actor").(*lua.LFunction)
		co, _ := L.NewThread()
		host, stopHost := startLoop(t, L)
		defer stopHost()
		term, console, stop := onTerminal(t, L, repl.Options{Do: host.do})
		defer stop()
		host.do(func() {
			L.SetGlobal("pause", L.NewFunction(func(L *lua.LState) int { console.Enter(t.Context(), L); return 0 }))
		})
		term.Submit(".break game.lua:4")
		term.WaitForEnd("breakpoint 1 at game.lua:4", ">")
		yielded := make(chan []lua.LValue, 1)
		go host.do(func() { _, _, values := L.Resume(co, actor, lua.LNumber(1)); yielded <- values })
		term.WaitForEnd("debug>")
		term.Submit(".next", ".continue")
		term.WaitFor("stopped at game.lua:4")
		term.Submit("n = n * 10", ".continue")
		if got := receive(t, yielded); len(got) != 1 || got[0] != lua.LNumber(20) {
			t.Errorf("got %v", got)
		}
	})
}

func TestAConsoleOnAThread(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		thread, _ := L.NewThread()
		screen := converse(t, thread, repl.Options{}, "shared = coroutine.wrap(function(n) prompt.enter() return n end)(1)", "n = 7", ".continue", "nope()")
		expectInOrder(t, screen, "debug>", "attempt to call global 'nope'")
		mustRun(t, L, "after", "assert(shared == 7 and coroutine.running() == nil)")
	})
}
