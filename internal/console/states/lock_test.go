package states

import (
	"errors"
	"reflect"
	"strconv"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

type noConsoles struct{}

func (noConsoles) Prepare(*State, *lua.LState) {}
func (noConsoles) Release(*State)              {}

// poolOfOne returns a pool whose only state is stock, and has had its first use.
func poolOfOne(t *testing.T) (*Registry, *State) {
	r, L := NewPool(noConsoles{}), lua.NewState()
	t.Cleanup(L.Close)
	r.Use(L, "start")()
	return r, r.All()[0]
}

func TestUsesAndConsolesTakeTurns(t *testing.T) {
	const turns = 20000
	r, s := poolOfOne(t)
	taken := uint64(1)
	use := func() {
		defer r.Use(s.L, "use")()
		taken++
	}
	borrow := func() {
		if err := s.Borrow(t.Context(), func() { taken++ }); err != nil {
			t.Error(err)
		}
	}
	var all sync.WaitGroup
	for _, takeTurn := range []func(){use, use, use, borrow} {
		all.Go(func() {
			for range turns {
				takeTurn()
			}
		})
	}
	all.Wait()
	if status := s.Status(); taken != 1+4*turns || status.Use != taken || status.Activity != Idle {
		t.Errorf("%d turns were taken, and the state is %+v", taken, status)
	}
}

func TestAStatusIsThatOfOneUse(t *testing.T) {
	const last = 50000
	r, s := poolOfOne(t)
	r.Use(s.L, "2")()
	var host sync.WaitGroup
	defer host.Wait()
	host.Go(func() {
		for use := 3; use <= last; use++ {
			r.Use(s.L, strconv.Itoa(use))()
		}
	})
	for status := s.Status(); status.Use < last; status = s.Status() {
		if status.Label != strconv.FormatUint(status.Use, 10) || status.For < 0 {
			t.Fatalf("the status is %+v", status)
		}
	}
}

func TestAnAskEndsWithItsUse(t *testing.T) {
	r, s := poolOfOne(t)
	s.L.SetContext(t.Context())
	heard := 0
	hear := func(*lua.LState) { heard++ }
	run := func() {
		if err := s.L.DoString("for i = 1, 2 do end"); err != nil {
			t.Fatal(err)
		}
	}
	for round := range 3 {
		done := r.Use(s.L, "asked too late")
		late := s.Ask(hear)
		done()
		between := s.Ask(hear)
		done = r.Use(s.L, "asked in time")
		run()
		inTime := s.Ask(hear)
		run()
		done()
		if late != nil || !errors.Is(between, ErrIdle) || inTime != nil || heard != round+1 {
			t.Fatalf("round %d: %v, %v, %v; %d were heard", round, late, between, inTime, heard)
		}
	}
}

func TestRemoveLeavesAStockStateAsItWas(t *testing.T) {
	stackOf := func(L *lua.LState) reflect.Type { return reflect.ValueOf(L).Elem().FieldByName("stack").Elem().Type() }
	r, L := NewPool(noConsoles{}), lua.NewState()
	defer L.Close()
	thread, _ := L.NewThread()
	stock := stackOf(L)
	for _, used := range []*lua.LState{L, thread, L, thread} {
		done := r.Use(used, "")
		if stackOf(used) == stock {
			t.Fatal("a thread in use is not watched")
		}
		if done(); stackOf(thread) != stock {
			t.Fatal("the host's own thread is held after its use")
		}
	}
	r.Remove(L)
	if stackOf(L) != stock {
		t.Errorf("the stack is now %v", stackOf(L))
	}
}
