package pretty

import (
	"context"
	"math"
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// Lua 5.1 gives a function 250 registers and 262,143 constants, and its parser
// 200 levels. These keep a chunk well inside all three, and inside what stock
// gopher-lua's compiler gets right.
const (
	maxRegisters      = 200
	maxConstants      = 20_000
	registersPerLevel = 4  // more than are used, which bounds the levels too
	pendingItems      = 50 // that a constructor holds in registers at once
)

// Serialize returns a Lua 5.1 chunk that returns a copy of value: the same
// bytes and numbers, cycles and shared tables, at any size and depth. The chunk
// uses no global. Metatables are left out, and no code runs.
//
// A function, userdata, coroutine or channel is an error that names its path.
func Serialize(value lua.LValue) (string, error) {
	if err := vm.Compatible(); err != nil {
		return "", err
	}
	options, _ := Options{}.withDefaults()
	p := &plan{ctx: context.Background(), options: &options, maxDepth: math.MaxInt, refuse: refuseCode}
	if err := p.build(value); err != nil {
		return "", err
	}
	s := serializer{costs: make([]cost, len(p.tables))}
	named := s.name(p.tables)
	if len(named) > 0 {
		s.fill(named)
	}
	s.out = append(s.out, "return "...)
	if s.value(p.root); len(s.out) > maxText {
		return "", errTooLong
	}
	return string(s.out), nil
}

func refuseCode(value lua.LValue) string {
	switch value.(type) {
	case *lua.LNilType, lua.LBool, lua.LNumber, lua.LString, *lua.LTable:
		return ""
	}
	return "cannot serialize a " + value.Type().String()
}

// A serializer writes most tables as constructors. One that is shared, or too
// big or deep for that, is named t[n] and filled by assignments.
type serializer struct {
	costs []cost // by table order
	out   []byte
}

// A cost is what it takes to write a value inside an expression.
type cost struct {
	name                 int // the n of t[n], or 0
	registers, constants int
}

func (s *serializer) costOf(value lua.LValue) cost {
	if t, ok := value.(*node); ok {
		return s.costs[t.order]
	}
	return cost{registers: 2, constants: 1}
}

// name works out each table's cost, innermost first, and returns those that need a name.
func (s *serializer) name(tables []*node) (named []*node) {
	for _, t := range slices.Backward(tables) {
		var c cost
		include := func(value lua.LValue) {
			inner := s.costOf(value)
			c.registers, c.constants = max(c.registers, inner.registers), c.constants+inner.constants
		}
		for _, item := range t.items {
			include(item)
		}
		for _, f := range t.fields {
			include(f.key)
			include(f.value)
		}
		c.registers += registersPerLevel + min(len(t.items), pendingItems)
		c.constants++
		if t.shared || c.registers > maxRegisters || c.constants > maxConstants {
			c = s.costOf(reference{})
			named = append(named, t)
		}
		s.costs[t.order] = c
	}
	slices.Reverse(named)
	for i, t := range named {
		s.costs[t.order].name = i + 1
	}
	return named
}

// fill makes the named tables and assigns their entries, moving on to a new
// function whenever one has had its share of constants.
func (s *serializer) fill(named []*node) {
	s.out = append(s.out, "local t = {}\nfor i = 1, "+strconv.Itoa(len(named))+" do t[i] = {} end\n"...)
	constants, inFunction := 0, false
	closeFunction := func() {
		if inFunction {
			s.out = append(s.out, "end)() end\n"...)
		}
	}
	assign := func(t *node, key, value lua.LValue) {
		needed := 1 + s.costOf(key).constants + s.costOf(value).constants
		if constants += needed; constants > maxConstants {
			closeFunction()
			s.out = append(s.out, "do (function()\n"...)
			constants, inFunction = needed, true
		}
		s.value(t)
		s.key(key, ".")
		s.value(value)
		s.out = append(s.out, '\n')
	}
	for _, t := range named {
		for i, item := range t.items {
			assign(t, lua.LNumber(i+1), item)
		}
		for _, f := range t.fields {
			assign(t, f.key, f.value)
		}
	}
	closeFunction()
}

// key writes `[key] = `, or `name = ` after the prefix.
func (s *serializer) key(key lua.LValue, prefix string) {
	if name, ok := key.(lua.LString); ok && len(s.out) <= maxText && isField(string(name)) {
		s.out = append(append(s.out, prefix...), name...)
	} else {
		s.out = append(s.out, '[')
		s.value(key)
		s.out = append(s.out, ']')
	}
	s.out = append(s.out, " = "...)
}

func (s *serializer) value(value lua.LValue) {
	if len(s.out) > maxText {
		return
	}
	switch value := value.(type) {
	case lua.LString:
		s.out = display.AppendQuoted(s.out, string(value))
	case lua.LNumber:
		s.number(float64(value))
	case reference:
		s.value(value.target)
	case *node:
		if name := s.costs[value.order].name; name > 0 {
			s.out = append(strconv.AppendInt(append(s.out, "t["...), int64(name), 10), ']')
		} else {
			s.constructor(value)
		}
	default:
		s.out = append(s.out, value.String()...)
	}
}

func (s *serializer) constructor(t *node) {
	s.out = append(s.out, '{')
	separator := ""
	for _, item := range t.items {
		s.out, separator = append(s.out, separator...), ", "
		s.value(item)
	}
	for _, f := range t.fields {
		s.out, separator = append(s.out, separator...), ", "
		s.key(f.key, "")
		s.value(f.value)
	}
	s.out = append(s.out, '}')
}

func (s *serializer) number(n float64) {
	switch {
	case math.IsNaN(n):
		// Which sign 0/0 has depends on the processor.
		if zero := 0.0; math.Signbit(n) == math.Signbit(zero/zero) {
			s.out = append(s.out, "0/0"...)
		} else {
			s.out = append(s.out, "-(0/0)"...)
		}
	case math.IsInf(n, 1):
		s.out = append(s.out, "1/0"...)
	case math.IsInf(n, -1):
		s.out = append(s.out, "-1/0"...)
	case n == 0 && math.Signbit(n):
		// Within one function, Lua 5.1 takes 0 and -0 for the same constant.
		// Stock gopher-lua needs the outer parentheses in a constructor.
		s.out = append(s.out, "((function() return -0 end)())"...)
	default:
		s.out = appendExact(s.out, n)
	}
}
