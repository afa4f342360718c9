package compile_test

import (
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/lua51"
)

// dealing is an interpreter that compiles each program twice, and takes each
// function from gopher-lua's compiler with the given chance.
func dealing(chance float64) interpreter {
	return func(t *testing.T, settings string) {
		// gopher-lua's loop needs its own tables, where a key of millions takes gigabytes.
		defer func(limit int) { lua.MaxArrayIndex = limit }(lua.MaxArrayIndex)
		lua.MaxArrayIndex = 1 << 12
		L := newState(t)
		defer lua51.Close(L)
		L.Register("loadstring", func(L *lua.LState) int {
			source := L.CheckString(1)
			ours, err := compile.Load(L, source, "=program")
			if err != nil {
				t.Fatal(err)
			}
			if stock, err := L.Load(strings.NewReader(source), "program"); err == nil {
				random := rand.New(rand.NewPCG(uint64(crc32.ChecksumIEEE([]byte(source))), 0))
				ours.Proto = deal(ours.Proto, stock.Proto, func() bool { return random.Float64() < chance })
			}
			L.Push(ours)
			return 1
		})
		run(t, L, settings+" dofile '"+driver+"'")
	}
}

// deal mixes the two compilations of a function, and returns the one that is to
// run. Two that list their upvalues in different orders cannot stand for each other.
func deal(ours, stock *lua.FunctionProto, takeStock func() bool) *lua.FunctionProto {
	if len(ours.FunctionPrototypes) == len(stock.FunctionPrototypes) {
		for i, inner := range ours.FunctionPrototypes {
			other := stock.FunctionPrototypes[i]
			if dealt := deal(inner, other, takeStock); slices.Equal(inner.DbgUpvalues, other.DbgUpvalues) && inner.LineDefined == other.LineDefined {
				ours.FunctionPrototypes[i], stock.FunctionPrototypes[i] = dealt, dealt
			}
		}
	}
	if takeStock() {
		return stock
	}
	return ours
}

func TestGeneratedProgramsDealtToBothCompilers(t *testing.T) {
	compared := 0
	// gopher-lua reads "010" as 8, and two such faults can cancel out.
	write := func(g *generator) string { return strings.ReplaceAll(g.plainProgram(), `"010"`, `"10"`) }
	compareBatches(t, write, func(programs []string) (got, want []string) {
		want = drive(t, reference, "run", programs)
		got = slices.Clone(want)
		var right []int // the programs that gopher-lua's compiler and loop get right
		var sources []string
		for i, record := range drive(t, dealing(1), "run", programs) {
			if record == want[i] {
				right, sources = append(right, i), append(sources, programs[i])
			}
		}
		for i, record := range drive(t, dealing(0.5), "run", sources) {
			got[right[i]] = record
		}
		compared += len(right)
		return got, want
	})
	if t.Logf("gopher-lua is right in %d of %d programs", compared, *programCount); compared < *programCount/20 {
		t.Error("that is too few to prove anything")
	}
}
