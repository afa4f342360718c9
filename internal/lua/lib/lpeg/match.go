package lpeg

import (
	"math"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	subjectArgument = 2
	fixedArguments  = 3 // of lpeg.match, before those for lpeg.Carg

	maxSubject   = math.MaxInt32 - 1
	maxMaxStack  = math.MaxInt32 / 100
	maxKeptItems = 1024 // in a buffer that is worth keeping for the next match
)

func (lib *library) match(L *lua.LState) int {
	code := programArgument(L)
	subject := arg.String(L, subjectArgument)
	if L.Get(subjectArgument).Type() != lua.LTString {
		L.Replace(subjectArgument, lua.LString(subject)) // for match-time captures
	}
	if len(subject) > maxSubject {
		vm.ArgError(L, subjectArgument, "subject too long")
	}
	start := arg.OptLong(L, 3, 1)
	if start > 0 {
		start = min(start-1, len(subject))
	} else {
		start = max(len(subject)+start, 0)
	}

	m := lib.idle
	if lib.idle = nil; m == nil {
		m = new(matcher)
	}
	m.program, m.lib, m.L, m.subject, m.arguments, m.fuel, m.open = code, lib, L, subject, L.GetTop(), pollEvery, none
	if end := m.run(start); end == noMatch {
		m.add(lua.LNil)
	} else if m.evaluateRun(0, int32(len(m.log))); len(m.values) == 0 {
		m.add(vm.Number(L, float64(end)+1))
	}
	count := m.pushValues(0)
	lib.keep(m)
	return count
}

// programArgument compiles argument 1, unless it is a pattern that has matched before.
func programArgument(L *lua.LState) *program {
	p := patternOf(L.Get(1))
	if p == nil {
		return compile(L, patternArgument(L, 1))
	}
	if p.compiled == nil {
		p.compiled = compile(L, p.root)
	}
	return p.compiled
}

// keep saves a matcher's buffers, and nothing that they held.
func (lib *library) keep(m *matcher) {
	if cap(m.stack) < defaultMaxStack && cap(m.log) <= maxKeptItems && cap(m.values) <= maxKeptItems {
		// Values are added in order, so the first gap ends those that were used.
		used := m.values[:cap(m.values)]
		for i := 0; i < len(used) && used[i] != nil; i++ {
			used[i] = nil
		}
		*m = matcher{stack: m.stack[:0], log: m.log[:0], values: m.values[:0]}
		lib.idle = m
	}
}

func (lib *library) setMaxStack(L *lua.LState) int {
	limit := arg.Long(L, 1)
	if limit <= 0 || limit > maxMaxStack {
		vm.ArgError(L, 1, "out of range")
	}
	lib.maxStack = limit
	return 0
}
