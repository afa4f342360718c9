package traverse

import (
	"math/rand/v2"
	"strconv"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

func next(t *testing.T, L *lua.LState, table *lua.LTable, key lua.LValue) lua.LValue {
	t.Helper()
	position, ok := After(table, key, 0)
	if !ok {
		t.Fatalf("lost the key %v", key)
	}
	key, _, _ = At(L, table, position)
	return key
}

func TestTraversalsSurviveDeletionAndTidying(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		table, present := L.NewTable(), map[lua.LValue]bool{}
		for range 8 {
			for range random.IntN(300) {
				n := random.IntN(400)
				key := []lua.LValue{lua.LString(strconv.Itoa(n)), lua.LNumber(-n), lua.LNumber(n/8 + 1)}[random.IntN(3)]
				table.RawSet(key, lua.LTrue)
				present[key] = true
			}
			seen, deleting := map[lua.LValue]bool{}, random.Float64()
			for key := next(t, L, table, lua.LNil); key != nil; key = next(t, L, table, key) {
				if seen[key] || !present[key] {
					t.Fatalf("seed %d: %v is repeated or was deleted", seed, key)
				}
				seen[key] = true
				for _, victim := range []lua.LValue{key, lua.LNumber(-random.IntN(400))} {
					if random.Float64() < deleting {
						table.RawSet(victim, lua.LNil)
						delete(present, victim)
					}
				}
				Tidy(table)
			}
			for key := range present {
				if !seen[key] {
					t.Fatalf("seed %d: %v was skipped", seed, key)
				}
			}
			stock := 0
			for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
				stock++
			}
			if stock != len(present) {
				t.Fatalf("seed %d: LTable.Next finds %d of %d keys", seed, stock, len(present))
			}
		}
	}
}

func TestAQueueRemembersFewKeys(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	const length = 100
	table := L.NewTable()
	for i := range 20000 {
		table.RawSet(lua.LNumber(-i), lua.LTrue)
		if i >= length {
			table.RawSet(next(t, L, table, lua.LNil), lua.LNil)
		}
	}
	inside := mirror.TableOf(table)
	if remembered := len(inside.Keys) + len(graveyardOf(inside).resumeAt); remembered > 3*length {
		t.Errorf("%d keys are remembered", remembered)
	}
}
