package pattern

import "strings"

// pollEvery is roughly how many bytes are examined between calls of poll.
const pollEvery = 1 << 16

// A Matcher searches, and holds the last match found. Its zero value is ready,
// and using one again saves allocations.
type Matcher struct {
	Start, End int // the match is subject[Start:End]

	marks   [2 * maxCaptures]int // start and end of each capture
	choices []choice
	work    int // done since the last poll
}

// A choice is a repetition that could have ended elsewhere. Patterns have no
// loops, so there is at most one for each step, and marks need no undoing.
type choice struct {
	step   int
	lowest int // where a greedy repetition started
	end    int // where the repetition ends in the attempt under way
}

// Capture returns the bounds of a capture, counted from 0. A position capture
// has only a start.
func (m *Matcher) Capture(index int) (start, end int) {
	return m.marks[2*index], m.marks[2*index+1]
}

// Find looks for the first match at or after from. During a long search it
// calls poll, which may panic to abandon it.
func (m *Matcher) Find(p *Pattern, subject string, from int, poll func()) (found bool, err error) {
	for start := from; start <= len(subject); start++ {
		if !p.Anchored {
			for start < len(subject) && !p.first.has(subject[start]) {
				start++
			}
		}
		switch end := m.matchAt(p, subject, start, poll); {
		case end >= 0:
			m.Start, m.End = start, end
			return true, nil
		case end == malformed:
			return false, p.err
		case p.Anchored:
			return false, nil
		}
	}
	return false, nil
}

// What matching returns in place of a position.
const (
	failed    = -1
	malformed = -2
)

// matchAt returns the end of a match that starts at pos.
func (m *Matcher) matchAt(p *Pattern, subject string, pos int, poll func()) int {
	m.choices = m.choices[:0]
	for index := 0; ; {
		if m.work += len(p.steps); m.work > pollEvery {
			m.work = 0
			poll()
		}
		if end := m.advance(p, index, subject, pos); end != failed {
			return end
		}
		if index, pos = m.backtrack(p, subject); pos == failed {
			return failed
		}
	}
}

// advance runs the steps from index on, and notes the choices that it makes.
func (m *Matcher) advance(p *Pattern, index int, subject string, pos int) int {
	for ; index < len(p.steps); index++ {
		switch s := &p.steps[index]; s.op {
		case opOne:
			if pos == len(subject) || !s.set.has(subject[pos]) {
				return failed
			}
			pos++
		case opLiteral:
			if m.work += len(s.text); !strings.HasPrefix(subject[pos:], s.text) {
				return failed
			}
			pos += len(s.text)
		case opOptional:
			if pos < len(subject) && s.set.has(subject[pos]) {
				m.choices = append(m.choices, choice{index, pos, pos + 1})
				pos++
			}
		case opGreedy, opAll:
			start := pos
			for pos < len(subject) && s.set.has(subject[pos]) {
				pos++
			}
			m.work += pos - start
			if s.op == opGreedy && pos > start {
				m.choices = append(m.choices, choice{index, start, pos})
			}
		case opLazy:
			if pos = m.extend(s, subject, pos); pos == failed {
				return failed
			}
			m.choices = append(m.choices, choice{step: index, end: pos})
		case opMark:
			m.marks[s.mark] = pos
		case opBalanced:
			if pos = m.skipBalanced(subject, pos, s.text[0], s.text[1]); pos == failed {
				return failed
			}
		case opFrontier:
			if s.set.has(byteAt(subject, pos-1)) || !s.set.has(byteAt(subject, pos)) {
				return failed
			}
		case opBackref:
			text := subject[m.marks[s.mark]:m.marks[s.mark+1]]
			if m.work += len(text); !strings.HasPrefix(subject[pos:], text) {
				return failed
			}
			pos += len(text)
		case opAtEnd:
			if pos != len(subject) {
				return failed
			}
		case opFail:
			return failed
		case opMalformed:
			return malformed
		}
	}
	return pos
}

// backtrack changes the latest choice that has an alternative left, and returns
// the step and position from which to go on.
func (m *Matcher) backtrack(p *Pattern, subject string) (index, pos int) {
	for ; len(m.choices) > 0; m.choices = m.choices[:len(m.choices)-1] {
		c := &m.choices[len(m.choices)-1]
		s := &p.steps[c.step]
		switch {
		case s.op != opLazy:
			pos = shorten(s, subject, c.lowest, c.end-1)
		case c.end < len(subject) && s.set.has(subject[c.end]):
			pos = m.extend(s, subject, c.end+1)
		default:
			pos = failed
		}
		if pos != failed {
			c.end = pos
			return c.step + 1, pos
		}
	}
	return 0, failed
}

// shorten returns the last position up to pos where a repetition may end.
func shorten(s *step, subject string, lowest, pos int) int {
	for ; pos >= lowest; pos-- {
		if s.next.has(subject[pos]) {
			return pos
		}
	}
	return failed
}

// extend returns the first position from pos on where a lazy repetition may end.
func (m *Matcher) extend(s *step, subject string, pos int) int {
	start := pos
	for pos < len(subject) && !s.next.has(subject[pos]) {
		if !s.set.has(subject[pos]) {
			m.work += pos - start
			return failed
		}
		pos++
	}
	m.work += pos - start
	return pos
}

// skipBalanced returns the position after the closer that pairs with an opener at pos.
func (m *Matcher) skipBalanced(subject string, pos int, opener, closer byte) int {
	if pos == len(subject) || subject[pos] != opener {
		return failed
	}
	depth, end := 1, pos+1
	for ; end < len(subject) && depth > 0; end++ {
		switch subject[end] {
		case closer:
			depth--
		case opener:
			depth++
		}
	}
	if m.work += end - pos; depth > 0 {
		return failed
	}
	return end
}

// byteAt returns zero outside the subject, as a frontier sees it.
func byteAt(subject string, pos int) byte {
	if pos < 0 || pos >= len(subject) {
		return 0
	}
	return subject[pos]
}
