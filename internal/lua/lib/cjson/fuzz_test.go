package cjson_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

const roundTrip = `
	local json = require "cjson.safe"
	json.decode_array_with_array_mt(true)
	json.encode_invalid_numbers("null")
	local value, fault = json.decode(...)
	if fault then return nil, fault end
	return assert(json.encode(value))`

// FuzzRoundTrip holds decode and encode against Go's JSON.
func FuzzRoundTrip(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -2.5e3, true, null, {}, []], "\u00e9\n": "\ud83d\ude00"}`, `[0x1F, +1, nan, "\x"]`, `{"a" 1`, "\"\x7f/\"", "[[[[",
	} {
		f.Add(seed)
	}
	L := lua51.NewState(lua51.Options{IgnoreEnvironment: true})
	defer lua51.Close(L)
	fn, err := lua51.Load(L, roundTrip, "=fuzz")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		results, failure := vm.Call(t.Context(), L, fn, lua.LString(text))
		if failure != nil {
			t.Fatal(failure)
		}
		var want, got any
		isJSON := utf8.ValidString(text) && json.Unmarshal([]byte(text), &want) == nil
		if results[0] == lua.LNil {
			// Go lets half a surrogate pair pass, and nests deeper.
			if fault := results[1].String(); isJSON && !strings.Contains(fault, "unicode escape") && !strings.Contains(fault, "nested") {
				t.Fatal(fault)
			}
			return
		}
		if err := json.Unmarshal([]byte(results[0].String()), &got); err != nil {
			t.Fatalf("encode wrote %q: %v", results[0], err)
		}
		if isJSON && !reflect.DeepEqual(got, rounded(want)) {
			t.Fatalf("it came back as %s", results[0])
		}
	})
}

// rounded leaves numbers the digits that encode writes.
func rounded(value any) any {
	switch v := value.(type) {
	case float64:
		n, _ := number.Parse(number.Format(v))
		return n
	case []any:
		for i := range v {
			v[i] = rounded(v[i])
		}
	case map[string]any:
		for key := range v {
			v[key] = rounded(v[key])
		}
	}
	return value
}
