package lpeg

import (
	"slices"
	"unicode"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

func unary(k kind) constructor {
	return func(L *lua.LState) *node { return around(patternArgument(L, 1), node{kind: k}) }
}

func binary(combine func(a, b *node) *node) constructor {
	return func(L *lua.LState) *node { return combine(patternArgument(L, 1), patternArgument(L, 2)) }
}

func withFunction(k kind) constructor {
	return func(L *lua.LState) *node {
		fn := arg.Function(L, 2)
		return around(patternArgument(L, 1), node{kind: k, value: fn})
	}
}

// bodiless returns a capture of the empty string.
func bodiless(capture node) *node { return around(newConstant(true), capture) }

func convert(L *lua.LState) *node {
	arg.Any(L, 1)
	return patternArgument(L, 1)
}

func set(L *lua.LState) *node { return newSet(setOf(arg.String(L, 1))) }

func byteRanges(L *lua.LState) *node {
	var members byteSet
	for n := 1; n <= L.GetTop(); n++ {
		bounds := arg.String(L, n)
		if len(bounds) != 2 {
			vm.ArgError(L, n, "range must have two characters")
		}
		members = members.union(rangesOf(bounds))
	}
	return newSet(members)
}

func codePointRange(L *lua.LState) *node {
	// A negative number counts as a huge one.
	first, last := uint(arg.Long(L, 1)), uint(arg.Long(L, 2))
	switch {
	case first > last:
		vm.ArgError(L, 2, "empty range")
	case last > unicode.MaxRune:
		vm.ArgError(L, 2, "invalid code point")
	case last <= unicode.MaxASCII:
		return newSet(rangesOf(string([]byte{byte(first), byte(last)})))
	}
	return finish(&node{kind: codePoint, n: int(first), last: int(last)})
}

func variable(L *lua.LState) *node {
	if arg.IsNil(L, 1) {
		vm.ArgError(L, 1, "non-nil value expected")
	}
	return finish(&node{kind: reference, value: L.Get(1)})
}

func repeat(L *lua.LState) *node {
	times := min(max(arg.Long(L, 2), -maxSize), maxSize)
	body := patternArgument(L, 1)
	if times < 0 {
		return around(body, node{kind: atMost, n: -times})
	}
	if body.head.nullable {
		vm.Raise(L, "loop body may accept empty string")
	}
	return around(body, node{kind: atLeast, n: times})
}

func divide(L *lua.LState) *node {
	var capture node
	switch value := L.Get(2).(type) {
	case *lua.LFunction:
		capture = node{kind: functionCapture, value: value}
	case *lua.LTable:
		capture = node{kind: queryCapture, value: value}
	case lua.LString:
		capture = node{kind: stringCapture, text: string(value)}
	case lua.LNumber:
		capture = node{kind: numberedCapture, n: arg.Int(L, 2)}
		if capture.n < 0 || capture.n > maxIndex {
			vm.ArgError(L, 1, "invalid number")
		}
	default:
		vm.ArgError(L, 2, "invalid replacement value")
	}
	return around(patternArgument(L, 1), capture)
}

func group(L *lua.LState) *node {
	capture := node{kind: groupCapture}
	if !arg.IsNil(L, 2) {
		capture.value = L.Get(2)
	}
	return around(patternArgument(L, 1), capture)
}

func back(L *lua.LState) *node { return bodiless(node{kind: backCapture, value: arg.Any(L, 1)}) }

func position(*lua.LState) *node { return bodiless(node{kind: positionCapture}) }

func argument(L *lua.LState) *node {
	n := arg.Int(L, 1)
	if n <= 0 || n > maxIndex {
		vm.ArgError(L, 1, "invalid argument index")
	}
	return bodiless(node{kind: argumentCapture, n: n})
}

func constants(L *lua.LState) *node {
	if L.GetTop() == 0 {
		return newConstant(true)
	}
	return bodiless(node{kind: constantCapture, values: slices.Clone(mirror.Arguments(L))})
}
