package lpeg

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	defaultMaxStack = 400
	pollEvery       = 1 << 16 // steps and bytes between two looks for an interrupt
	noMatch         = -1
	none            = -1 // for the index of a capture
)

// A frame is a call or an alternative, with all that going back to it restores.
type frame struct {
	pc       int32
	position int32 // noMatch for a call
	captures int32
	open     int32
}

// A capture is an entry of the log. Those within it come right after it.
type capture struct {
	start, end int32 // in the subject
	parent     int32
	after      int32 // the index of the first entry that is not within it
	source     int32 // an index of nodes or, complemented, of results
}

// A matcher holds one match in progress.
type matcher struct {
	*program
	lib       *library
	L         *lua.LState
	subject   string
	arguments int // of lpeg.match
	fuel      int

	stack []frame
	log   []capture
	open  int32 // the innermost capture that has not ended

	values                []lua.LValue // those of captures, while they are worked out
	results               []result
	valueDepth, textDepth int
}

// spend accounts for work, so that no match runs long without noticing Ctrl-C.
func (m *matcher) spend(work int) {
	if m.fuel -= work; m.fuel < 0 {
		m.refuel()
	}
}

//go:noinline
func (m *matcher) refuel() {
	m.fuel = pollEvery
	vm.Poll(m.L)
}

// run matches from a position, and returns where the match ends, or noMatch.
func (m *matcher) run(at int) int {
	code, s := m.code, m.subject
	for pc := int32(0); ; {
		in := &code[pc]
		pc++
		switch in.op {
		case opEnd:
			return at
		case opFail:
		case opByte:
			if uint(at) < uint(len(s)) && s[at] == in.char {
				at++
				continue
			}
		case opSet:
			if uint(at) < uint(len(s)) && in.set[s[at]] {
				at++
				continue
			}
		case opText:
			text := m.nodes[in.n].text
			if m.fuel -= len(text); strings.HasPrefix(s[at:], text) {
				at += len(text)
				continue
			}
		case opCodePoint:
			p := m.nodes[in.n]
			if point, length := decodeCodePoint(s[at:]); length > 0 && p.n <= point && point <= p.last {
				at += length
				continue
			}
		case opSkip:
			if int(in.n) <= len(s)-at {
				at += int(in.n)
				continue
			}
		case opBack:
			if int(in.n) <= at {
				at -= int(in.n)
				continue
			}
		case opSpan:
			end, set := at, in.set
			for uint(end) < uint(len(s)) && set[s[end]] {
				end++
			}
			m.fuel, at = m.fuel-(end-at), end
			continue
		case opSeek:
			length := strings.IndexByte(s[at:], in.char)
			if length < 0 {
				length = len(s) - at
			}
			m.fuel, at = m.fuel-length, at+length
			continue
		case opAbsent:
			if uint(at) >= uint(len(s)) || !in.set[s[at]] {
				continue
			}

		case opJump:
			pc = in.n
			m.spend(1)
			continue
		case opTest:
			if uint(at) >= uint(len(s)) || !in.set[s[at]] {
				pc = in.n
			}
			continue
		case opTake:
			if uint(at) < uint(len(s)) && in.set[s[at]] {
				at, pc = at+1, pc+1
			} else {
				pc = in.n
			}
			continue
		case opSwitch:
			if uint(at) < uint(len(s)) {
				pc = m.switches[in.n][s[at]]
			}
			continue
		case opCall:
			m.push(frame{pc: pc, position: noMatch})
			pc = in.n
			m.spend(1)
			continue
		case opReturn:
			pc = m.pop().pc
			continue

		case opTestTry:
			if uint(at) >= uint(len(s)) || !in.set[s[at]] {
				pc = in.n
				continue
			}
			fallthrough
		case opTry:
			m.push(frame{in.n, int32(at), int32(len(m.log)), m.open})
			continue
		case opCommit:
			m.pop()
			pc = in.n
			m.spend(1)
			continue
		case opRewind:
			at, pc = m.restore(m.pop()), in.n
			m.spend(1)
			continue
		case opRefuse:
			m.pop()

		case opOpen:
			m.record(at, at, in.n)
			m.open = int32(len(m.log) - 1)
			continue
		case opClose:
			m.close(at)
			continue
		case opCapture:
			m.record(at-int(in.char), at, in.n)
			continue
		case opMatchTime:
			if at = m.matchTime(at); at != noMatch {
				continue
			}
		}

		// The instruction has failed.
		for at = noMatch; at == noMatch; {
			if len(m.stack) == 0 {
				return noMatch
			}
			if f := m.pop(); f.position != noMatch {
				at, pc = m.restore(f), f.pc
			}
		}
		m.spend(1)
	}
}

func (m *matcher) push(f frame) {
	if len(m.stack) == cap(m.stack) {
		m.growStack()
	}
	m.stack = append(m.stack, f)
}

// growStack keeps the stack's capacity within the limit, so that push has only
// that to check. As in LPeg, the match itself counts as an entry, and a limit
// under the default changes nothing.
func (m *matcher) growStack() {
	limit := max(m.lib.maxStack, defaultMaxStack) - 1
	if len(m.stack) >= limit {
		vm.Raise(m.L, "backtrack stack overflow (current limit is %d)", m.lib.maxStack)
	}
	m.stack = strbuf.Grow(m.L, m.stack, 16)
	m.stack = m.stack[:len(m.stack):min(cap(m.stack), limit)]
}

func (m *matcher) pop() *frame {
	f := &m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return f
}

func (m *matcher) restore(f *frame) (position int) {
	m.log, m.open = m.log[:f.captures], f.open
	return int(f.position)
}

func (m *matcher) record(start, end int, source int32) {
	if len(m.log) == cap(m.log) {
		m.log = strbuf.Grow(m.L, m.log, 16)
	}
	m.log = append(m.log, capture{int32(start), int32(end), m.open, int32(len(m.log) + 1), source})
}

// close ends a capture in its own entry. Nothing need undo that, since no
// alternative within a capture outlasts it.
func (m *matcher) close(end int) {
	c := &m.log[m.open]
	c.end, c.after, m.open = int32(end), int32(len(m.log)), c.parent
}
