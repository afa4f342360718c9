package repl_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func TestInheritedPrintAndExitLeadToTheConsole(t *testing.T) {
	check := func(t *testing.T, L *lua.LState) {
		status := 0
		screen := converse(t, L, repl.Options{OnExit: func(code int) { status = code }}, "print('seen', 1)", "io.write('too') os.exit(3)")
		if expectInOrder(t, screen, "seen\t1", "too"); status != 3 {
			t.Errorf("the status is %d", status)
		}
		for _, name := range []string{"print", "os", "io"} {
			if L.G.Global.RawGetString(name) != lua.LNil {
				t.Errorf("%s is left in the globals", name)
			}
		}
	}
	for _, index := range []string{"base", "setmetatable({}, {__index = base})", "function(_, name) return base[name] end"} {
		onBothStates(t, func(t *testing.T, L *lua.LState) {
			mustRun(t, L, "sandbox", `local base = {print = print, os = os, io = io}
				print, os, io, package.loaded.os, package.loaded.io = nil
				setmetatable(_G, {__index = `+index+`})`)
			check(t, L)
		})
	}

	t.Run("from a state that others share", func(t *testing.T) {
		shared, L := lua.NewState(), lua.NewState(lua.Options{SkipOpenLibs: true})
		defer shared.Close()
		defer L.Close()
		metatable := L.NewTable()
		metatable.RawSetString("__index", shared.G.Global)
		L.G.Global.Metatable = metatable
		// The race detector sees any change to what the others are calling.
		others := start(func() string { return fmt.Sprint(shared.DoString("io.write()")) })
		check(t, L)
		receive(t, others)
	})
}

func TestAClosedStateSaysSo(t *testing.T) {
	for _, newState := range stateMakers() {
		L := newState()
		console := repl.New(L, repl.Options{Stdout: io.Discard})
		evaluate(t, console, "x = 1")
		L.Close()
		_, err := console.Complete(t.Context(), "x", 1)
		expectInOrder(t, evaluate(t, console, "x").Error+err.Error()+converse(t, L, repl.Options{}, "x"),
			"the state is closed", "the state is closed", "the state is closed")
	}
}

func TestAGoPanicShowsItsStackIfTheHostAsks(t *testing.T) {
	for _, asked := range []bool{false, true} {
		for _, L := range []*lua.LState{lua.NewState(lua.Options{IncludeGoStackTrace: asked}), lua51.NewState(lua51.Options{IncludeGoStackTrace: asked})} {
			defer L.Close()
			L.SetGlobal("fail", L.NewFunction(func(*lua.LState) int { panic("broken") }))
			for _, input := range []string{"fail()", "coroutine.wrap(function() fail() end)()"} {
				if screen := converse(t, L, repl.Options{}, input); !strings.Contains(screen, "broken") || strings.Contains(screen, "guest_test.go") != asked || strings.Contains(screen, "/internal/") {
					t.Errorf("with IncludeGoStackTrace %v, %s gave:\n%s", asked, input, screen)
				}
			}
		}
	}
}

func TestExitThroughAReadOnlyProxyEndsOnlyTheConsole(t *testing.T) {
	for _, proxy := range []string{"setmetatable({}, {})", "newproxy(true)"} {
		onBothStates(t, func(t *testing.T, L *lua.LState) {
			mustRun(t, L, "sandbox", "local real = os; package.loaded.os = nil; os = "+proxy+
				"; getmetatable(os).__index = function(_, name) return real[name] end")
			status := 0
			converse(t, L, repl.Options{OnExit: func(code int) { status = code }}, "os.exit(3)")
			if status != 3 {
				t.Errorf("the status is %d", status)
			}
		})
	}
}
