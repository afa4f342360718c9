package lpeg

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// These methods take a capture by its index in the log, and add its values to
// the matcher's.

// maxValueDepth is how many captures may lie around another, as in LPeg.
const maxValueDepth = 200

// A result is what the function of a match-time capture returned.
type result struct {
	capture int32
	values  []lua.LValue
}

func (m *matcher) add(value lua.LValue) {
	if len(m.values) == cap(m.values) {
		m.values = strbuf.Grow(m.L, m.values, 16)
	}
	m.values = append(m.values, value)
}

func (m *matcher) addAll(values []lua.LValue) {
	for _, value := range values {
		m.add(value)
	}
}

// kindOf tells all results as match-time captures.
func (m *matcher) kindOf(i int32) kind {
	if m.log[i].source < 0 {
		return matchTimeCapture
	}
	return m.nodeOf(i).kind
}

func (m *matcher) nodeOf(i int32) *node { return m.nodes[m.log[i].source] }

// nameOf returns nil for anything but a named group.
func (m *matcher) nameOf(i int32) lua.LValue {
	if m.kindOf(i) != groupCapture {
		return nil
	}
	return m.nodeOf(i).value
}

func (m *matcher) matched(i int32) lua.LValue {
	return m.lib.strings.Substring(m.subject, int(m.log[i].start), int(m.log[i].end))
}

// evaluateRun evaluates the captures that stand side by side from one index up to another.
func (m *matcher) evaluateRun(from, to int32) {
	for i := from; i < to; i = m.log[i].after {
		m.evaluate(i)
	}
}

// evaluateBody adds the values of the captures within i or, if there are none, its match.
func (m *matcher) evaluateBody(i int32) {
	base := len(m.values)
	if m.evaluateRun(i+1, m.log[i].after); len(m.values) == base {
		m.add(m.matched(i))
	}
}

// firstOfBody returns the first value of evaluateBody, and adds none.
func (m *matcher) firstOfBody(i int32) lua.LValue {
	base := len(m.values)
	m.evaluateBody(i)
	first := m.values[base]
	m.values = m.values[:base]
	return first
}

func (m *matcher) evaluate(i int32) {
	m.spend(1)
	if source := m.log[i].source; source < 0 {
		m.addAll(m.results[^source].values)
		return
	}
	if m.valueDepth > maxValueDepth {
		vm.Raise(m.L, "subcapture nesting too deep")
	}
	m.valueDepth++
	switch p, base := m.nodeOf(i), len(m.values); p.kind {
	case simpleCapture:
		m.evaluateRun(i+1, m.log[i].after)
		m.add(m.matched(i))
		if last := len(m.values) - 1; last > base {
			m.values = slices.Insert(m.values[:last], base, m.values[last])
		}
	case groupCapture:
		if p.value == nil {
			m.evaluateBody(i)
		}
	case backCapture:
		m.evaluateBody(m.groupBefore(i, p.value))
	case tableCapture:
		m.tabulate(i)
	case substitution, stringCapture:
		m.add(m.lib.strings.Finish(m.L, m.appendText(m.lib.strings.Buffer(), i)))
	case foldCapture:
		m.fold(i, p.value)
	case accumulatorCapture:
		if base == 0 {
			vm.Raise(m.L, "no previous value for accumulator capture")
		}
		m.evaluateBody(i)
		m.call(p.value, base-1, 1)
	case functionCapture:
		m.evaluateBody(i)
		m.call(p.value, base, lua.MultRet)
	case queryCapture:
		if value := vm.Index(m.L, p.value, m.firstOfBody(i)); value != lua.LNil {
			m.add(value)
		}
	case numberedCapture:
		m.pick(i, p.n)
	case constantCapture:
		m.addAll(p.values)
	case positionCapture:
		m.add(vm.Number(m.L, float64(m.log[i].start)+1))
	case argumentCapture:
		if fixedArguments+p.n > m.arguments {
			vm.Raise(m.L, "reference to absent extra argument #%d", p.n)
		}
		m.add(m.L.Get(fixedArguments + p.n))
	}
	m.valueDepth--
}

// pushValues puts the values from base on onto the stack, and returns their count.
// It makes room at once, since gopher-lua would copy the stack every few values.
func (m *matcher) pushValues(base int) int {
	values := m.values[base:]
	if !mirror.ThreadOf(m.L).Registers.Grow(len(values)) {
		vm.Raise(m.L, "stack overflow (too many captures)")
	}
	return arg.Return(m.L, values...)
}

// call replaces the values from base on by what a function returns for them.
func (m *matcher) call(fn lua.LValue, base, results int) {
	L, top := m.L, m.L.GetTop()
	L.Push(fn)
	vm.Invoke(L, m.pushValues(base), results)
	m.values = m.values[:base]
	count := L.GetTop() - top
	for n := range count {
		m.add(L.Get(top + n + 1))
	}
	L.Pop(count)
}

// groupBefore finds the newest group of a name that has ended before capture i,
// and is not within another capture that has.
func (m *matcher) groupBefore(i int32, name lua.LValue) int32 {
	for around, j := m.log[i].parent, i-1; j >= 0; j-- {
		m.fuel--
		if j == around {
			around = m.log[j].parent
			continue
		}
		for m.log[j].parent != around {
			j = m.log[j].parent
		}
		if m.nameOf(j) == name {
			return j
		}
	}
	vm.Raise(m.L, "back reference '%s' not found", nameText(name))
	return none
}

func (m *matcher) tabulate(i int32) {
	items, fields, after := 0, 0, m.log[i].after
	for j := i + 1; j < after; j = m.log[j].after {
		if m.nameOf(j) == nil {
			items++
		} else {
			fields++
		}
	}
	// The table is the value before those of its body, so accumulators get it.
	t := table.New(m.L, items, fields)
	m.add(t)
	base, count := len(m.values), 0
	for j := i + 1; j < after; j = m.log[j].after {
		if name := m.nameOf(j); name != nil {
			vm.SetIndex(m.L, m.values[base-1], name, m.firstOfBody(j))
			continue
		}
		m.evaluate(j)
		var isTable bool
		if t, isTable = m.values[base-1].(*lua.LTable); !isTable {
			m.misplacedAccumulator()
		}
		for _, value := range m.values[base:] {
			count++
			table.SetInt(m.L, t, count, value)
		}
		m.values = m.values[:base]
	}
}

func (m *matcher) misplacedAccumulator() {
	vm.Raise(m.L, "invalid context for an accumulator capture")
}

func (m *matcher) fold(i int32, fn lua.LValue) {
	base, first, after := len(m.values), i+1, m.log[i].after
	if first < after {
		m.evaluate(first)
	}
	if len(m.values) == base {
		vm.Raise(m.L, "no initial value for fold capture")
	}
	m.values = m.values[:base+1]
	for j := m.log[first].after; j < after; j = m.log[j].after {
		m.evaluate(j)
		m.call(fn, base, 1)
	}
}

// pick adds the n-th value of capture i's body, or nothing for 0.
func (m *matcher) pick(i int32, n int) {
	if n == 0 {
		return
	}
	base := len(m.values)
	if m.evaluateBody(i); len(m.values)-base < n {
		vm.Raise(m.L, "no capture '%d'", n)
	}
	m.values = append(m.values[:base], m.values[base+n-1])
}

// matchTime ends the open capture and asks its function where the match goes
// on. What else that returns takes the capture's place in the log.
func (m *matcher) matchTime(at int) int {
	i := m.open
	m.close(at)
	m.evaluateBody(i)
	m.values = slices.Insert(m.values, 0, m.L.Get(subjectArgument), vm.Number(m.L, float64(at)+1))
	m.call(m.nodeOf(i).value, 0, lua.MultRet)
	answer, start := m.values, m.log[i].start
	m.values, m.log = m.values[:0], m.log[:i]
	if len(answer) == 0 || lua.LVIsFalse(answer[0]) {
		return noMatch
	}
	if answer[0] != lua.LTrue {
		n, _ := arg.ToNumber(answer[0])
		position := number.Truncate(n)
		if position <= int64(at) || position > int64(len(m.subject))+1 {
			vm.Raise(m.L, "invalid position returned by match-time capture")
		}
		at = int(position - 1)
	}
	if len(answer) > 1 {
		live := len(m.results)
		for live > 0 && m.results[live-1].capture >= i {
			live--
		}
		m.results = append(m.results[:live], result{i, slices.Clone(answer[1:])})
		m.record(int(start), at, ^int32(live))
	}
	return at
}
