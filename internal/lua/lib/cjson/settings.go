package cjson

import (
	"fmt"
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const maxPrecision = 14

// A mode is the value of a setting that is switched.
type mode int

const (
	off mode = iota
	on
	asNull
)

type settings struct {
	encodeDepth, decodeDepth     int
	encodeInvalid, decodeInvalid mode // numbers that JSON lacks
	precision                    int
	convertSparse                mode
	sparseRatio, sparseSafe      int
	emptyAsObject, escapeSlash   mode
	markArrays                   mode
	keepBuffer                   mode // only remembered: a small buffer is always kept, a large one never
}

func defaultSettings() settings {
	return settings{
		encodeDepth: 1000, decodeDepth: 1000, decodeInvalid: on, precision: maxPrecision,
		sparseRatio: 2, sparseSafe: 10, emptyAsObject: on, escapeSlash: on, keepBuffer: on,
	}
}

func (s *settings) funcs() arg.Funcs {
	return arg.Funcs{
		"decode_array_with_array_mt":   accessor(switched(&s.markArrays, on)),
		"decode_invalid_numbers":       accessor(switched(&s.decodeInvalid, on)),
		"decode_max_depth":             accessor(integer(&s.decodeDepth, 1, math.MaxInt32)),
		"encode_empty_table_as_object": accessor(switched(&s.emptyAsObject, on)),
		"encode_escape_forward_slash":  accessor(switched(&s.escapeSlash, on)),
		"encode_invalid_numbers":       accessor(switched(&s.encodeInvalid, asNull)),
		"encode_keep_buffer":           accessor(switched(&s.keepBuffer, on)),
		"encode_max_depth":             accessor(integer(&s.encodeDepth, 1, math.MaxInt32)),
		"encode_number_precision":      accessor(integer(&s.precision, 1, maxPrecision)),
		"encode_sparse_array": accessor(switched(&s.convertSparse, on),
			integer(&s.sparseRatio, 0, math.MaxInt32), integer(&s.sparseSafe, 0, math.MaxInt32)),
	}
}

// An option takes a new value from argument n, unless that is nil, and returns
// the value that it then has.
type option func(L *lua.LState, n int) lua.LValue

func accessor(options ...option) lua.LGFunction {
	return func(L *lua.LState) int {
		if L.GetTop() > len(options) {
			vm.ArgError(L, len(options)+1, "found too many arguments")
		}
		L.SetTop(len(options))
		for i, option := range options {
			L.Push(option(L, i+1))
		}
		return len(options)
	}
}

func integer(setting *int, least, most int) option {
	return func(L *lua.LState, n int) lua.LValue {
		value := arg.OptInt(L, n, *setting)
		if value < least || value > most {
			// Lua CJSON blames the first argument, whichever it is.
			vm.ArgError(L, 1, fmt.Sprintf("expected integer between %d and %d", least, most))
		}
		*setting = value
		return lua.LNumber(value)
	}
}

// switched takes a boolean, or the name of a mode up to the last.
func switched(setting *mode, last mode) option {
	names := []string{off: "off", on: "on", asNull: "null"}
	return func(L *lua.LState, n int) lua.LValue {
		switch L.Get(n) {
		case lua.LNil:
		case lua.LFalse:
			*setting = off
		case lua.LTrue:
			*setting = on
		default:
			*setting = mode(arg.Option(L, n, "", names[:last+1]...))
		}
		if *setting == asNull {
			return lua.LString(names[asNull])
		}
		return lua.LBool(*setting == on)
	}
}
