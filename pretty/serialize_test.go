package pretty

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func serialize(t testing.TB, value lua.LValue) string {
	t.Helper()
	chunk, err := Serialize(value)
	if err != nil {
		t.Fatal(err)
	}
	return chunk
}

// rebuild runs a chunk without any globals.
func rebuild(t testing.TB, L *lua.LState, chunk string) lua.LValue {
	t.Helper()
	fn, err := compile.Load(L, chunk, "=chunk")
	if err == nil {
		fn.Env = L.NewTable()
		err = L.CallByParam(lua.P{Fn: fn, NRet: 1, Protect: true})
	}
	if err != nil {
		t.Fatalf("%v in %.500s", err, chunk)
	}
	defer L.Pop(1)
	return L.Get(-1)
}

func runLua51(t *testing.T, program string) string {
	t.Helper()
	cmd := exec.Command(testenv.Program(t, "lua5.1"), "-")
	cmd.Stdin = strings.NewReader(program)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %.500s", err, output)
	}
	return string(output)
}

func TestSerializedSample(t *testing.T) {
	L := newState(t)
	value := eval(t, L, `
		local shared = {"\0\255é\n", 0.1, 2^53 + 2}
		local t = {shared, shared, true, [10] = 1/0, ["end"] = {{}, x = -1/0}}
		t.self = t
		return t`)
	sample, err := os.ReadFile("testdata/serialized.lua")
	if err != nil {
		t.Fatal(err)
	}
	if fingerprint(t, L, rebuild(t, L, string(sample))) != fingerprint(t, L, value) {
		t.Error("the sample no longer rebuilds its data")
	}
	if got := serialize(t, value) + "\n"; got != string(sample) {
		t.Errorf("got\n%swant\n%s", got, sample)
	}
}

func TestSerializeSimpleValues(t *testing.T) {
	for _, source := range []string{"nil", "false", "1e+300", `"a\0001"`, `{1, {2}, k = 3, [{4}] = {5}}`} {
		L := newState(t)
		if got := serialize(t, eval(t, L, source)); got != "return "+source {
			t.Errorf("%s gives %s", source, got)
		}
	}
}

func TestSerializeKeepsTheSignOfNaN(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		chunk := serialize(t, lua.LNumber(math.Copysign(math.NaN(), sign)))
		if n := float64(rebuild(t, newState(t), chunk).(lua.LNumber)); !math.IsNaN(n) || math.Copysign(1, n) != sign {
			t.Errorf("%q does not give a NaN of sign %v", chunk, sign)
		}
	}
}

func TestSerializeSharedKeys(t *testing.T) {
	L := newState(t)
	L.SetGlobal("copy", rebuild(t, L, serialize(t, eval(t, L, "local k = {} local t = {k, [k] = 1} t[t] = k return t"))))
	if eval(t, L, "copy[copy[1]] == 1 and copy[copy] == copy[1]") != lua.LTrue {
		t.Error("tables that are keys lost their identity")
	}
}

func TestSerializeRefusesCode(t *testing.T) {
	for source, want := range map[string]string{
		"{a = {1, print}}":                 "cannot serialize a function (at value.a[2])",
		"{a = {[print] = 1}}":              "cannot serialize a function (at value.a[<function>]<key>)",
		"{['a b'] = io.stdout}":            `cannot serialize a userdata (at value["a b"])`,
		"{[{coroutine.create(type)}] = 1}": "cannot serialize a thread (at value[<table>]<key>[1])",
	} {
		if _, err := Serialize(eval(t, newState(t), source)); err == nil || err.Error() != want {
			t.Errorf("%s: error %v, want %q", source, err, want)
		}
	}
}

func TestRandomDataRoundTrips(t *testing.T) {
	L := newState(t)
	var program, want strings.Builder
	program.WriteString(`local fingerprint = dofile("testdata/fingerprint.lua")` + "\n")
	for seed := range 400 {
		value := newGenerator(L, seed, anyData).value(4)
		chunk, print := serialize(t, value), fingerprint(t, L, value)
		if fingerprint(t, L, rebuild(t, L, chunk)) != print {
			t.Fatalf("seed %d comes back changed:\n%s", seed, chunk)
		}
		fmt.Fprintf(&program, "print(fingerprint(setfenv(function() %s end, {})()))\n", chunk)
		fmt.Fprintln(&want, print)
	}
	t.Run("lua5.1", func(t *testing.T) {
		got := strings.Split(runLua51(t, program.String()), "\n")
		for seed, want := range strings.Split(want.String(), "\n") {
			if strings.TrimSuffix(got[seed], "\r") != want {
				t.Fatalf("seed %d comes back as\n%s\nwant\n%s", seed, got[seed], want)
			}
		}
	})
}

func TestSerializeStaysInsideLuaLimits(t *testing.T) {
	for name, c := range map[string]struct{ build, check string }{
		"constants":  {"for i = 1, 270000 do t[i] = i + 0.5 end", "for i = 1, 270000 do assert(t[i] == i + 0.5) end"},
		"rows":       {"for i = 1, 12000 do t[i] = {i, -i} end", "for i = 1, 12000 do assert(t[i][2] == -i) end"},
		"levels":     {"for i = 1, 20000 do t = {t} end", "for i = 1, 20000 do t = t[1] end assert(not next(t))"},
		"key levels": {"for i = 1, 500 do t = {[t] = 1} end", "for i = 1, 500 do t = next(t) end assert(not next(t))"},
		"registers":  {"for i = 1, 99 do local u = {} for j = 1, 49 do u[j] = j end u[50] = t t = u end", "for i = 1, 99 do t = t[50] end assert(not next(t))"},
		"locals":     {"for i = 1, 999 do local s = {} t[i] = {s, s} end", "for i = 1, 999 do assert(t[i][1] == t[i][2]) end"},
	} {
		t.Run(name, func(t *testing.T) {
			L := newState(t)
			chunk := serialize(t, eval(t, L, "local t = {} "+c.build+" return t"))
			L.SetGlobal("t", rebuild(t, L, chunk))
			eval(t, L, c.check)
			runLua51(t, "t = (function() "+chunk+" end)() "+c.check)
		})
	}
}
