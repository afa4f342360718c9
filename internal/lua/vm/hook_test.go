package vm_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// traceLines gives L the functions start and stop, between which it notes lines.
func traceLines(L *lua.LState) *[]int {
	lines := new([]int)
	register(L, "start", func(L *lua.LState) {
		vm.SetLineHook(L, func(_ *lua.LState, _ *lua.LFunction, line int) { *lines = append(*lines, line) })
	})
	register(L, "stop", func(L *lua.LState) { vm.SetLineHook(L, nil) })
	return lines
}

func TestLineHookReachesCallersAtOnce(t *testing.T) {
	for name, c := range map[string]struct{ source, lines string }{
		"callers": {`local function f()
			start()
			return 1, 2
		end
		local a, b = f()
		result = a + b
		stop()
		a = 0`, "[3 6 7]"},
		"through pcall": {`local _, a = pcall(function()
			start()
			return 1
		end)
		result = a + 2`, "[3 5]"},
		"coroutines": {`local co = coroutine.wrap(function()
			start()
			local b = coroutine.yield(1)
			return b
		end)
		local a = co()
		result = a + co(2)`, "[3 7 4]"},
		"loops": {`start()
		for i = 1, 2 do
			result = i + 1
		end`, "[2 3 2 3 2 4]"},
	} {
		t.Run(name, func(t *testing.T) {
			eachState(t, func(t *testing.T, L *lua.LState) {
				lines, stack := traceLines(L), mirror.ThreadOf(L).Stack
				for _, run := range []func(){func() { hostRun(t, L, c.source) }, func() { eval(t, L, c.source) }} {
					*lines = nil
					L.SetGlobal("result", lua.LNil)
					run()
					vm.SetLineHook(L, nil)
					expect(t, *lines, c.lines)
					expect(t, L.GetGlobal("result"), "3")
					if mirror.ThreadOf(L).Stack != stack || L.Context() != nil || L.GetTop() != 0 {
						t.Error("the hook left a trace")
					}
				}
			})
		})
	}
}

func TestLineHookMayRunCodeAndRemoveItself(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		var depths []int
		vm.SetLineHook(L, func(thread *lua.LState, _ *lua.LFunction, line int) {
			expect(t, eval(t, thread, "local a = 1\nreturn a"), "1")
			if depths = append(depths, vm.Depth(thread)); line == 1 && len(depths) > 2 {
				vm.SetLineHook(thread, nil)
			}
		})
		expect(t, eval(t, L, "local function leaf() return 5 end\nlocal function tail() return leaf() end\nlocal v = tail()\nreturn v"), "5")
		expect(t, depths, "[1 1 1 2 3]")
	})
}
