package compile_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/compile"
	"github.com/gluap-lua/gluap/internal/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func newState(testing.TB) *lua.LState {
	return lua51.NewState(lua51.Options{IgnoreEnvironment: true})
}

// call returns the results of a function as one text, or its error.
func call(t testing.TB, L *lua.LState, function *lua.LFunction) (string, error) {
	results, failure := vm.Call(t.Context(), L, function)
	if failure != nil {
		return "", failure
	}
	texts := make([]string, len(results))
	for i, result := range results {
		texts[i] = result.String()
	}
	return strings.Join(texts, " "), nil
}

func run(t testing.TB, L *lua.LState, source string) string {
	t.Helper()
	function, err := compile.Load(L, source, "=test")
	if err != nil {
		t.Fatal(err)
	}
	results, err := call(t, L, function)
	if err != nil {
		t.Fatal(err)
	}
	return results
}
