package results

import (
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestOnlyTheLatestStay(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	s := New(L)
	for _, value := range []lua.LValue{lua.LTrue, lua.LString("a"), lua.LNil, lua.LFalse} {
		s.Add(value, 3)
	}
	for index, want := range map[lua.LNumber]lua.LValue{
		1: lua.LNil, 2: lua.LString("a"), 4: lua.LFalse,
		-1: lua.LFalse, -2: lua.LNil, -3: lua.LString("a"), -4: lua.LNil, -9: lua.LNil, -1.5: lua.LNil,
	} {
		if got := L.GetTable(s.Table, index); got != want {
			t.Errorf("_[%v] = %v", index, got)
		}
	}
}
