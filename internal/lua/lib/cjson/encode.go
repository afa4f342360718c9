package cjson

import (
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// slack is room for a number, a word or an escape, and the punctuation around it.
const slack = 32

type encoder struct {
	*instance
	L      *lua.LState
	buf    []byte
	visits int
}

func cannotSerialise(value lua.LValue, reason string) error {
	return refuse("Cannot serialise %s: %s", value.Type(), reason)
}

func (e *encoder) makeRoom(n int) {
	if cap(e.buf)-len(e.buf) < n+slack {
		e.buf = strbuf.Grow(e.L, e.buf, n+slack)
	}
}

// value appends a value that lies within so many tables.
func (e *encoder) value(value lua.LValue, depth int) error {
	if e.visits++; e.visits%pollEvery == 0 {
		vm.Poll(e.L)
	}
	e.makeRoom(0)
	switch v := value.(type) {
	case lua.LString:
		e.string(string(v))
	case lua.LNumber:
		return e.number(float64(v))
	case *lua.LTable:
		return e.table(v, depth+1)
	case lua.LBool:
		e.buf = strconv.AppendBool(e.buf, bool(v))
	default:
		switch value {
		case lua.LNil, e.null:
			e.buf = append(e.buf, "null"...)
		case e.emptyArray:
			e.buf = append(e.buf, "[]"...)
		default:
			return cannotSerialise(value, "type not supported")
		}
	}
	return nil
}

func (e *encoder) number(n float64) error {
	isFinite := n-n == 0
	switch {
	case !isFinite && e.encodeInvalid == off:
		return cannotSerialise(lua.LNumber(n), "must not be NaN or Inf")
	case !isFinite && e.encodeInvalid == asNull:
		e.buf = append(e.buf, "null"...)
	case math.IsNaN(n):
		e.buf = append(e.buf, "nan"...) // whatever its sign
	case !isFinite || e.precision == maxPrecision:
		e.buf = number.Append(e.buf, n)
	default:
		e.buf = strconv.AppendFloat(e.buf, n, 'g', e.precision, 64)
	}
	return nil
}

// The bytes that have a short escape, and the letters of those.
const escapedBytes, escapeLetters = "\"\\/\b\f\n\r\t", `"\/bfnrt`

var needsEscape = [256]bool{
	true, true, true, true, true, true, true, true, true, true, true, true, true, true, true, true,
	true, true, true, true, true, true, true, true, true, true, true, true, true, true, true, true,
	'"': true, '\\': true, '/': true, 0x7f: true,
}

func (e *encoder) string(text string) {
	const hex = "0123456789abcdef"
	e.makeRoom(len(text))
	e.buf = append(e.buf, '"')
	copied := 0
	for i := range len(text) {
		c := text[i]
		if !needsEscape[c] || c == '/' && e.escapeSlash == off {
			continue
		}
		e.makeRoom(len(text) - copied)
		e.buf, copied = append(e.buf, text[copied:i]...), i+1
		if short := strings.IndexByte(escapedBytes, c); short >= 0 {
			e.buf = append(e.buf, '\\', escapeLetters[short])
		} else {
			e.buf = append(e.buf, '\\', 'u', '0', '0', hex[c/16], hex[c%16])
		}
	}
	e.buf = append(append(e.buf, text[copied:]...), '"')
}

func (e *encoder) table(t *lua.LTable, depth int) error {
	if depth > min(e.encodeDepth, maxDepth) {
		return refuse("Cannot serialise, excessive nesting (%d)", depth)
	}
	if t.Metatable == e.arrayMetatable {
		return e.array(t, table.Len(t), depth)
	}
	items, length, isList := measure(t)
	switch {
	case !isList:
	case items == 0:
		if e.emptyAsObject == off || t.Metatable == e.emptyArrayMetatable {
			return e.array(t, 0, depth)
		}
	case e.sparseRatio == 0 || length <= e.sparseSafe || int64(length) <= int64(items)*int64(e.sparseRatio):
		return e.array(t, length, depth)
	case e.convertSparse == off:
		return cannotSerialise(t, "excessively sparse array")
	}
	return e.object(t, depth)
}

// measure returns the number of t's keys and the largest, if all are indexes.
func measure(t *lua.LTable) (items, largest int, isList bool) {
	if table.HashedCount(t) > 0 {
		for key := range table.HashedKeys(t) {
			n, _ := key.(lua.LNumber)
			if n < 1 || n > math.MaxInt32 || lua.LNumber(int(n)) != n {
				return 0, 0, false
			}
			items, largest = items+1, max(largest, int(n))
		}
	}
	for i, value := range table.Array(t) {
		if _, isHole := value.(*lua.LNilType); !isHole {
			items, largest = items+1, max(largest, i+1)
		}
	}
	return items, largest, true
}

func (e *encoder) array(t *lua.LTable, length, depth int) error {
	e.buf = append(e.buf, '[')
	for i := range length {
		if i > 0 {
			e.buf = append(e.buf, ',')
		}
		if err := e.value(table.GetInt(t, i+1), depth); err != nil {
			return err
		}
	}
	e.buf = append(e.buf, ']')
	return nil
}

func (e *encoder) object(t *lua.LTable, depth int) (err error) {
	e.buf = append(e.buf, '{')
	start := len(e.buf)
	for key, value := range table.All(t) {
		if len(e.buf) > start {
			e.buf = append(e.buf, ',')
		}
		if err = e.member(key, value, depth); err != nil {
			break
		}
	}
	e.buf = append(e.buf, '}')
	return err
}

func (e *encoder) member(key, value lua.LValue, depth int) error {
	switch k := key.(type) {
	case lua.LString:
		e.string(string(k))
	case lua.LNumber:
		e.buf = append(e.buf, '"')
		if err := e.number(float64(k)); err != nil {
			return err
		}
		e.buf = append(e.buf, '"')
	default:
		return cannotSerialise(key, "table key must be a number or string")
	}
	e.buf = append(e.buf, ':')
	return e.value(value, depth)
}
