package pretty

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// maxRepeats bounds the entries that JSON writes again for shared tables. Fifty
// tables that each hold the next twice would otherwise never end.
const maxRepeats = 2_000_000

// refuseJSON says why JSON cannot hold a value, its entries aside.
func refuseJSON(value lua.LValue) string {
	switch value := value.(type) {
	case lua.LNumber:
		if math.IsNaN(float64(value)) {
			return "JSON cannot hold NaN"
		}
		if math.IsInf(float64(value), 0) {
			return "JSON cannot hold an infinity"
		}
	case lua.LString:
		if !utf8.ValidString(string(value)) {
			return "JSON cannot hold a string that is not UTF-8"
		}
	case lua.LBool, *lua.LNilType, *lua.LTable:
	default:
		return "JSON cannot hold a " + value.Type().String()
	}
	return ""
}

// refuseKeys reports whether a table that is no array is no object either, and
// then fails, naming the first key to blame.
func (p *plan) refuseKeys(t *node, length int) bool {
	names := 0
	for key := range table.HashedKeys(t.source()) {
		if kindOf(key) == stringKey {
			names++
		}
	}
	if names == t.size {
		return false
	}
	mixed := length > 0 && names > 0
	rest := fields(t.source(), length, t.size-length, t.size-length, Sorted)
	blamed := slices.IndexFunc(rest, func(f field) bool { return (kindOf(f.key) == stringKey) == mixed })
	at := place{holder: t, depth: t.depth + 1, step: fieldStep, key: rest[blamed].key}
	switch {
	case mixed:
		p.fail(at, "JSON cannot hold a table with both array items and string keys")
	case at.key.Type() == lua.LTNumber:
		p.fail(at, "JSON cannot hold a number key outside an array without gaps")
	default:
		p.fail(at, "JSON cannot hold a "+at.key.Type().String()+" key")
	}
	return true
}

// checkRepeat fails if a table met before cannot be written once more.
func (p *plan) checkRepeat(earlier *node, at place) {
	for holder := at.holder; holder != nil; holder = holder.holder {
		if holder.LValue == earlier.LValue {
			p.fail(at, "JSON cannot hold a cycle")
			return
		}
	}
	source := earlier.source()
	if p.repeats += len(table.Array(source)) + table.HashedCount(source); p.repeats > maxRepeats && p.options.Lines == 0 {
		p.fail(at, fmt.Sprintf("JSON would repeat more than %d entries of shared tables", maxRepeats))
	}
}

// appendJSONString quotes valid UTF-8. Unlike encoding/json, it escapes all
// that a terminal would act on.
func appendJSONString(out []byte, s string) []byte {
	const special, letters = "\"\\\b\f\n\r\t", `"\bfnrt`
	out = append(out, '"')
	for _, r := range s {
		if r != '"' && r != '\\' && !display.Unsafe(r) {
			out = utf8.AppendRune(out, r)
		} else if i := strings.IndexRune(special, r); i >= 0 {
			out = append(out, '\\', letters[i])
		} else {
			out = fmt.Appendf(out, `\u%04x`, r)
		}
	}
	return append(out, '"')
}
