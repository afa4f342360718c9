package vm_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// getfenv and line hooks look at frames all the time, under callers of any length.
func TestAFrameIsNamedOnlyOnRequest(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		var names []string
		register(L, "look", func(L *lua.LState) {
			frame, _ := vm.Level(L, 0)
			names = []string{frame.Name, frame.Named().Name, frame.Named().NameKind}
		})
		eval(t, L, "look()")
		expect(t, names, "[ look global]")
	})
}
