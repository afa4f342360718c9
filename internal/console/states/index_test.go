package states

import (
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestIndexHoldsMoreStatesThanItsCache(t *testing.T) {
	var x index
	states := make([]*State, 6*len(x.recent))
	for i := range states {
		states[i] = x.add(&State{L: &lua.LState{G: new(lua.Global)}})
	}
	for i := 0; i < len(states); i += 2 {
		x.remove(states[i])
	}
	for i, s := range states {
		if i%2 == 0 {
			if x.find(s.L) != nil {
				t.Fatalf("state %d is found after its removal", s.ID)
			}
		} else if x.find(s.L) != s || x.add(&State{L: &lua.LState{G: s.L.G}}) != s || s.ID != i+1 {
			t.Fatalf("state %d is lost, or has the number %d", i+1, s.ID)
		}
	}
}
