package lpeg

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// appendText appends the value of capture i, a substitution or a string capture.
// Those within one another share a buffer.
func (m *matcher) appendText(buf []byte, i int32) []byte {
	if m.textDepth++; m.textDepth > maxDepth {
		vm.Raise(m.L, "subcapture nesting too deep")
	}
	m.spend(1)
	if m.kindOf(i) == substitution {
		buf = m.substitute(buf, i)
	} else {
		buf = m.expand(buf, i, m.nodeOf(i).text)
	}
	m.textDepth--
	return buf
}

// appendValue appends the first value of capture i, if it has any. The role is
// for an error.
func (m *matcher) appendValue(buf []byte, i int32, role string) (_ []byte, hasValue bool) {
	switch m.kindOf(i) {
	case substitution, stringCapture:
		return m.appendText(buf, i), true
	case accumulatorCapture:
		m.misplacedAccumulator()
	}
	base := len(m.values)
	if m.evaluate(i); len(m.values) == base {
		return buf, false
	}
	text, ok := arg.ToString(m.values[base])
	if !ok {
		vm.Raise(m.L, "invalid %s value (a %s)", role, m.values[base].Type())
	}
	m.values = m.values[:base]
	return strbuf.Append(m.L, buf, text), true
}

func (m *matcher) substitute(buf []byte, i int32) []byte {
	copied := m.log[i].start
	for j := i + 1; j < m.log[i].after; j = m.log[j].after {
		buf, copied = strbuf.Append(m.L, buf, m.subject[copied:m.log[j].start]), m.log[j].start
		var replaced bool
		if buf, replaced = m.appendValue(buf, j, "replacement"); replaced {
			copied = m.log[j].end
		}
	}
	return strbuf.Append(m.L, buf, m.subject[copied:m.log[i].end])
}

// expand appends a template, with %0 to %9 filled in from capture i.
func (m *matcher) expand(buf []byte, i int32, template string) []byte {
	for {
		plain, rest, found := strings.Cut(template, "%")
		buf = strbuf.Append(m.L, buf, plain)
		switch {
		case !found:
			return buf
		case rest == "":
			return append(buf, 0) // as LPeg does, reading the end of a C string
		case '0' <= rest[0] && rest[0] <= '9':
			buf = m.appendNumbered(buf, i, int(rest[0]-'0'))
		default:
			buf = append(buf, rest[0])
		}
		template = rest[1:]
	}
}

// appendNumbered appends what %n stands for. The captures within a simple one
// have numbers too, but any other counts as one.
func (m *matcher) appendNumbered(buf []byte, i int32, n int) []byte {
	j := i
	isPlain := func() bool { return j == i || m.kindOf(j) == simpleCapture }
	for range n {
		if isPlain() {
			j++
		} else {
			j = m.log[j].after
		}
		if j >= m.log[i].after {
			vm.Raise(m.L, "invalid capture index (%d)", n)
		}
	}
	if isPlain() {
		return strbuf.Append(m.L, buf, m.subject[m.log[j].start:m.log[j].end])
	}
	buf, hasValue := m.appendValue(buf, j, "capture")
	if !hasValue {
		vm.Raise(m.L, "no values in capture index %d", n)
	}
	return buf
}
