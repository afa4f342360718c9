package results

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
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

func TestALongSessionStaysSmall(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	s := New(L)
	const limit, total = 10, 5 * maxHoles
	for n := 1; n <= total; n++ {
		s.Add(lua.LNumber(n), limit)
		for index, want := range map[int]lua.LValue{n: lua.LNumber(n), -1: lua.LNumber(n), n - limit: lua.LNil, n + 1: lua.LNil} {
			if got := L.GetTable(s.Table, lua.LNumber(index)); got != want && n > limit {
				t.Fatalf("after %d values, _[%d] = %v", n, index, got)
			}
		}
		if n > limit && L.GetTable(s.Table, lua.LNumber(-limit)) != lua.LNumber(n-limit+1) {
			t.Fatalf("after %d values, the oldest is lost", n)
		}
	}
	if slots := max(len(table.Array(s.values)), len(table.Array(s.Table))); slots > maxHoles+limit+1 {
		t.Errorf("%d slots hold %d values", slots, limit)
	}
}
