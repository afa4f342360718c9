package chunk_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Two samples come from luac5.1, and one from string.dump.
var samples = []string{"luac.bin", "stripped.bin", "dump.bin"}

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// newState has only the harmless functions that the samples use.
func newState() *lua.LState {
	L := vm.NewState(vm.Limits{})
	L.Register("tostring", func(L *lua.LState) int {
		L.Push(lua.LString(L.Get(1).String()))
		return 1
	})
	next := L.NewFunction(func(L *lua.LState) int {
		key, value := L.CheckTable(1).Next(L.Get(2))
		L.Push(key)
		L.Push(value)
		return 2
	})
	L.Register("ipairs", func(L *lua.LState) int {
		L.Insert(next, 1)
		return L.GetTop()
	})
	return L
}

func TestSamplesRun(t *testing.T) {
	for _, name := range samples {
		L := newState()
		function, err := compile.Load(L, sample(t, name), "="+name)
		if err != nil {
			t.Fatal(err)
		}
		results, failure := vm.Call(t.Context(), L, function)
		if got := fmt.Sprint(results); got != "[false -6.75 0 true true 6 1]" {
			t.Errorf("%s: got %s, %v", name, got, failure)
		}
		if stripped := bytecode.IsStripped(function.Proto); stripped != (name == "stripped.bin") {
			t.Errorf("%s: IsStripped is %v", name, stripped)
		}
		if again := chunk.Write(bytecode.Original(function.Proto), name == "stripped.bin"); string(again) != sample(t, name) {
			t.Errorf("%s changed on its way through Read and Write", name)
		}
	}
}

func TestForeignChunks(t *testing.T) {
	good := sample(t, "luac.bin")
	for data, want := range map[string]string{
		"\x1bLuaT" + good[5:]:          "bad header in precompiled chunk (made for Lua 5.4, not 5.1)",
		"\x1bLJ\x02" + good[4:]:        "bad header in precompiled chunk (made by LuaJIT, not Lua 5.1)",
		good[:8] + "\x04" + good[9:]:   "bad header in precompiled chunk (not made for a 64-bit little-endian machine)",
		"\x1b[31mcoloured text\x1b[0m": "bad header in precompiled chunk",
	} {
		if _, err := chunk.Read(data, "@file"); err == nil || err.Error() != "file: "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for size := 1; size < len(good); size++ {
		_, err := chunk.Read(good[:size], good[:size])
		if err == nil || err.Error() != "binary string: unexpected end in precompiled chunk" {
			t.Fatalf("cut to %d bytes: got %v", size, err)
		}
	}
}

func TestVerifierRefusesWhatWouldUpsetTheVM(t *testing.T) {
	abc := bytecode.ABC
	callFirst := abc(lua.OP_CALL, 0, 1, 1)
	for want, code := range map[string][]bytecode.Instruction{
		"1 has an operand out of range":  {abc(lua.OP_MOVE, 0, 9, 0)},
		"2 has an operand out of range":  {abc(lua.OP_NEWTABLE, 0, 0, 0), abc(lua.OP_SETLIST, 0, 1, 500)},
		"1 is out of place":              {bytecode.Jump(lua.OP_JMP, 0, 7)},
		"2 is out of place":              {callFirst, abc(lua.OP_RETURN, 0, 0, 0)},
		"1 is incomplete":                {bytecode.ABx(lua.OP_CLOSURE, 0, 1)},
		"2 reads a register that has no": {callFirst, abc(lua.OP_RETURN, 1, 2, 0)},
		"1 adds items to something":      {abc(lua.OP_SETLIST, 0, 1, 1)},
		"3 erases a variable":            {bytecode.ABx(lua.OP_CLOSURE, 0, 0), abc(lua.OP_MOVE, 0, 1, 0), callFirst},
	} {
		source, leave := &bytecode.Source{}, abc(lua.OP_RETURN, 0, 1, 0)
		inner := &bytecode.Function{Source: source, Upvalues: 1, Code: []bytecode.Instruction{leave}}
		damaged := &bytecode.Function{Source: source, Registers: 2, Code: append(code, leave), Functions: []*bytecode.Function{inner}}
		data := chunk.Write(damaged, false)
		if _, err := chunk.Read(string(data), "=test"); err == nil || !strings.Contains(err.Error(), "bad code in precompiled chunk (instruction "+want) {
			t.Errorf("got %v, want instruction %s", err, want)
		}
	}
}

// runDamaged fails if a chunk that loads makes Go panic or returns Go's nil.
func runDamaged(t *testing.T, data string) {
	defer func(limit int) { lua.MaxArrayIndex = limit }(lua.MaxArrayIndex)
	lua.MaxArrayIndex = 1 << 10 // a damaged index is a valid way to use much memory
	L := newState()
	function, err := compile.Load(L, data, "=damaged")
	if err != nil {
		return
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond) // it may loop
	defer cancel()
	results, failure := vm.CallWith(ctx, L, vm.Options{MemoryLimit: 1 << 28}, function)
	if failure != nil && (strings.Contains(failure.Error(), "runtime error") || strings.Contains(failure.Error(), "interface conversion")) {
		t.Fatalf("%q: %v", data, failure)
	}
	for _, result := range results {
		if result == nil {
			t.Fatalf("%q returned Go's nil", data)
		}
	}
}

func TestEveryFlippedBit(t *testing.T) {
	data := []byte(sample(t, "stripped.bin"))
	for bit := 8; bit < 8*len(data); bit++ {
		data[bit/8] ^= 1 << (bit % 8)
		runDamaged(t, string(data))
		data[bit/8] ^= 1 << (bit % 8)
	}
}

func FuzzChunk(f *testing.F) {
	for _, name := range samples {
		f.Add(sample(f, name)[1:])
	}
	f.Fuzz(func(t *testing.T, data string) { runDamaged(t, "\x1b"+data) })
}
