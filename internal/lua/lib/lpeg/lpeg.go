// Package lpeg is the "lpeg" module, with the interface of LPeg 1.0, and the
// utfR and accumulator capture of 1.1.
//
// A pattern is a tree of nodes. Its first match compiles it to a program for a
// backtracking machine, which logs the captures that it passes. Their values are
// worked out from that log once the whole pattern has matched.
package lpeg

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	typeName = "lpeg-pattern"
	version  = "1.0.2"
	maxIndex = math.MaxInt16 // for lpeg.Carg and patt / number
)

type library struct {
	metatable *lua.LTable
	maxStack  int
	idle      *matcher // nil while a match has it
	strings   strbuf.Pool
}

// A pattern is the value of a pattern's userdata.
type pattern struct {
	root     *node
	compiled *program
}

// A constructor makes a pattern from the arguments of a call.
type constructor func(*lua.LState) *node

// Load returns the module, which it also makes a global, as LPeg does.
func Load(L *lua.LState) int {
	lib := &library{maxStack: defaultMaxStack}
	module := arg.Register(L, "lpeg", arg.Funcs{
		"B":           lib.maker(newLookBehind),
		"C":           lib.maker(unary(simpleCapture)),
		"Carg":        lib.maker(argument),
		"Cb":          lib.maker(back),
		"Cc":          lib.maker(constants),
		"Cf":          lib.maker(withFunction(foldCapture)),
		"Cg":          lib.maker(group),
		"Cmt":         lib.maker(withFunction(matchTimeCapture)),
		"Cp":          lib.maker(position),
		"Cs":          lib.maker(unary(substitution)),
		"Ct":          lib.maker(unary(tableCapture)),
		"P":           lib.maker(convert),
		"R":           lib.maker(byteRanges),
		"S":           lib.maker(set),
		"V":           lib.maker(variable),
		"locale":      lib.locale,
		"match":       lib.match,
		"pcode":       debugOnly,
		"ptree":       debugOnly,
		"setmaxstack": lib.setMaxStack,
		"type":        typeOf,
		"utfR":        lib.maker(codePointRange),
		"version":     func(L *lua.LState) int { return arg.Return(L, lua.LString(version)) },
	})
	lib.metatable = arg.RegistryTable(L, typeName) // shared with the patterns of an earlier load
	arg.Funcs{
		"__add":      lib.maker(binary(newChoice)),
		"__div":      lib.maker(divide),
		"__len":      lib.maker(unary(lookAhead)),
		"__mod":      lib.maker(withFunction(accumulatorCapture)),
		"__mul":      lib.maker(binary(newSequence)),
		"__pow":      lib.maker(repeat),
		"__sub":      lib.maker(binary(newDifference)),
		"__tostring": toString,
		"__unm":      lib.maker(unary(negation)),
	}.AddTo(L, lib.metatable)
	table.SetString(L, lib.metatable, "__index", module)
	return arg.Return(L, module)
}

// maker returns the Lua function for a constructor. Where that gives back one of
// its operands, so does the function.
func (lib *library) maker(construct constructor) lua.LGFunction {
	return func(L *lua.LState) int {
		root := construct(L)
		for n := 1; n <= 2; n++ {
			if operand := patternOf(L.Get(n)); operand != nil && operand.root == root {
				return arg.Return(L, L.Get(n))
			}
		}
		checkLimits(L, root)
		return arg.Return(L, lib.wrap(L, root))
	}
}

func (lib *library) wrap(L *lua.LState, root *node) lua.LValue {
	userdata := L.NewUserData()
	userdata.Value, userdata.Metatable = &pattern{root: root}, lib.metatable
	return userdata
}

// patternOf returns nil for a value that is not a pattern.
func patternOf(value lua.LValue) *pattern {
	userdata, ok := value.(*lua.LUserData)
	if !ok {
		return nil
	}
	p, _ := userdata.Value.(*pattern)
	return p
}

// patternArgument returns argument n as lpeg.P converts it.
func patternArgument(L *lua.LState, n int) *node {
	switch value := L.Get(n).(type) {
	case lua.LString:
		return newLiteral(string(value))
	case lua.LNumber:
		return newCount(min(max(arg.Long(L, n), -math.MaxInt32), math.MaxInt32))
	case lua.LBool:
		return newConstant(bool(value))
	case *lua.LTable:
		return newGrammar(L, n)
	case *lua.LFunction:
		return bodiless(node{kind: matchTimeCapture, value: value})
	}
	p := patternOf(L.Get(n))
	if p == nil {
		arg.TypeError(L, n, typeName)
	}
	return p.root
}

func typeOf(L *lua.LState) int {
	if patternOf(L.Get(1)) == nil {
		return arg.Return(L, lua.LNil)
	}
	return arg.Return(L, lua.LString("pattern"))
}

func debugOnly(L *lua.LState) int {
	patternArgument(L, 1)
	vm.Raise(L, "function only implemented in debug mode")
	return 0
}

// locale gives the classes of the "C" locale, the only one that there is.
func (lib *library) locale(L *lua.LState) int {
	classes := table.New(L, 0, 0)
	if !arg.IsNil(L, 1) {
		classes = arg.Table(L, 1)
	}
	for _, class := range [...]struct{ name, ranges string }{
		{"alnum", "09AZaz"}, {"alpha", "AZaz"}, {"cntrl", "\x00\x1f\x7f\x7f"}, {"digit", "09"},
		{"graph", "!~"}, {"lower", "az"}, {"print", " ~"}, {"punct", "!/:@[`{~"},
		{"space", "\t\r  "}, {"upper", "AZ"}, {"xdigit", "09AFaf"},
	} {
		vm.SetIndex(L, classes, lua.LString(class.name), lib.wrap(L, newSet(rangesOf(class.ranges))))
	}
	return arg.Return(L, classes)
}
