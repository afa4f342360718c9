package pretty

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestJSON(t *testing.T) {
	inline := Options{Style: InlineJSON}
	check(t, []shown{
		{"nil", inline, "null"},
		{`{0.1 + 0.2, 2^53, 1e300, true, "é\n\27\127\"", {}}`, inline, `[0.30000000000000004, 9007199254740992, 1e+300, true, "é\n\u001b\u007f\"", {}]`},
		{"local s = {1} return {a = s, b = {s}}", inline, `{"a": [1], "b": [[1]]}`},
		{"setmetatable({1}, {__tostring = error})", Options{Style: InlineJSON, Indices: true, Metatables: true}, "[1]"},
		{"{b = {1, 2}, a = 'x'}", Options{Style: JSON}, `
{
  "a": "x",
  "b": [
    1,
    2
  ]
}`},
		{"{a = {'long', {1}, 3}, b = 1, c = 1}", Options{Style: InlineJSON, Items: 2, Depth: 2, StringLength: 2},
			`{"a": ["lo... 2 more bytes", "{ ... 1 item }", "... 1 more item"], "b": 1, "... 1 more item": null}`},
	})
}

func TestWhatJSONCannotHold(t *testing.T) {
	for source, want := range map[string]string{
		"print":                              "a function (at value)",
		"{a = {1, print}}":                   "a function (at value.a[2])",
		"{['a b'] = 0/0}":                    `NaN (at value["a b"])`,
		"{-1/0}":                             "an infinity (at value[1])",
		`{s = "\255"}`:                       "not UTF-8 (at value.s)",
		`{a = {["\255"] = 1}}`:               `not UTF-8 (at value.a["\255"]<key>)`,
		"{a = {1, nil, 3}}":                  "without gaps (at value.a[3])",
		"{a = 1, [5] = 1}":                   "without gaps (at value[5])",
		"{1, n = 1}":                         "both array items and string keys (at value.n)",
		"{a = 1, [true] = 1}":                "a boolean key (at value[true])",
		"{[{}] = 1}":                         "a table key (at value[<table>])",
		"local t = {{}} t[1].t = t return t": "a cycle (at value[1].t)",
		"local t = {} for i = 1, 1e4 do t[i] = i end for i = 1, 50 do t = {t, t} end return t": "entries of shared tables",
	} {
		L := newState(t)
		if _, err := Format(context.Background(), L, eval(t, L, source), Options{Style: JSON}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", source, err, want)
		}
	}
}

func fromJSON(L *lua.LState, value any) lua.LValue {
	t := L.NewTable()
	switch value := value.(type) {
	case bool:
		return lua.LBool(value)
	case float64:
		return lua.LNumber(value)
	case string:
		return lua.LString(value)
	case []any:
		for _, item := range value {
			t.Append(fromJSON(L, item))
		}
	case map[string]any:
		for key, item := range value {
			t.RawSetString(key, fromJSON(L, item))
		}
	}
	return t
}

func TestRandomDataReadsBackAsJSON(t *testing.T) {
	L := newState(t)
	for seed := range 300 {
		value := newGenerator(L, seed, jsonData).value(4)
		options := Options{Style: []Style{JSON, InlineJSON}[seed%2]}
		text := format(t, L, value, options)
		var decoded any
		if err := json.Unmarshal([]byte(text), &decoded); err != nil || fingerprint(t, L, fromJSON(L, decoded)) != fingerprint(t, L, value) {
			t.Fatalf("seed %d reads back changed (%v):\n%s", seed, err, text)
		}
		options.Items, options.Depth, options.StringLength = 2, 2, 3
		if text := format(t, L, value, options); !json.Valid([]byte(text)) {
			t.Fatalf("seed %d is not JSON under limits:\n%s", seed, text)
		}
	}
}
