// Package pattern matches Lua 5.1 patterns. It knows nothing of the VM.
//
// A pattern compiles to a straight list of steps, and matching backtracks on a
// stack of its own, so no pattern or subject can overflow Go's.
package pattern

import (
	"errors"
	"slices"
	"strings"
)

const maxCaptures = 32

// BytesPerChar bounds the memory that compiling takes for each byte of a pattern.
const BytesPerChar = 200

type opcode uint8

const (
	opOne       opcode = iota // one byte of the set
	opLiteral                 // the text
	opOptional                // set?
	opGreedy                  // set*
	opAll                     // set*, where giving a byte back could never help
	opLazy                    // set-
	opMark                    // record the position as a capture's start or end
	opBalanced                // %b, with the two delimiters as text
	opFrontier                // %f
	opBackref                 // %1 to %9
	opAtEnd                   // $
	opFail                    // a back-reference to a position, which never matches
	opMalformed               // raise the pattern's error
)

type step struct {
	op   opcode
	mark uint8 // index in Matcher.marks
	text string
	set  byteSet
	next byteSet // bytes at which the steps after this one have a chance
}

// CaptureKind says what a pair of parentheses captures.
type CaptureKind uint8

const (
	Text       CaptureKind = iota // a part of the subject
	Position                      // "()"
	Unfinished                    // nothing: it is never closed, and an error to use
)

// A Pattern is compiled and immutable.
type Pattern struct {
	Captures []CaptureKind
	Anchored bool // it matches only where the search starts

	classes Classes
	steps   []step
	first   byteSet // bytes at which a match can start
	err     error   // what opMalformed raises
}

// Compile never fails: as in Lua, a fault in a pattern is an error only for a
// match that gets that far. A zero byte ends the pattern.
func (classes Classes) Compile(text string) *Pattern {
	text, _, _ = strings.Cut(text, "\x00")
	p := &Pattern{classes: classes}
	text, p.Anchored = strings.CutPrefix(text, "^")
	p.steps = make([]step, 0, min(len(text), 16))
	for text != "" {
		text = text[p.addItem(text):]
	}
	p.lookAhead()
	return p
}

// addItem compiles the item that text starts with, and returns its length.
func (p *Pattern) addItem(text string) int {
	switch {
	case text == "$":
		p.add(step{op: opAtEnd})
		return 1
	case text[0] == '(':
		return p.openCapture(text)
	case text[0] == ')':
		return p.closeCapture(text)
	case text == "%":
		return p.malformed(text, "malformed pattern (ends with '%')")
	case text[0] == '%':
		return p.addEscape(text)
	case text[0] == '[':
		set, length := p.classes.bracketSet(text)
		if length == 0 {
			return p.malformed(text, missingBracket)
		}
		return p.addRepeated(set, text, length)
	case text[0] == '.':
		return p.addRepeated(allBytes(), text, 1)
	}
	if length := literalLength(text); length > 1 {
		p.add(step{op: opLiteral, text: text[:length]})
		return length
	}
	return p.addRepeated(setOf(text[0]), text, 1)
}

const missingBracket = "malformed pattern (missing ']')"

// literalLength measures the run of bytes that stand for themselves, once each.
func literalLength(text string) int {
	end := strings.IndexAny(text, "$()%.[*+-?")
	if end < 0 {
		return len(text)
	}
	if strings.IndexByte("*+-?", text[end]) >= 0 {
		return end - 1
	}
	return end
}

func (p *Pattern) addEscape(text string) int {
	switch c := text[1]; {
	case c == 'b':
		if len(text) < 4 {
			return p.malformed(text, "unbalanced pattern")
		}
		p.add(step{op: opBalanced, text: text[2:4]})
		return 4
	case c == 'f':
		if !strings.HasPrefix(text, "%f[") {
			return p.malformed(text, "missing '[' after '%f' in pattern")
		}
		set, length := p.classes.bracketSet(text[2:])
		if length == 0 {
			return p.malformed(text, missingBracket)
		}
		p.add(step{op: opFrontier, set: set})
		return 2 + length
	case '0' <= c && c <= '9':
		index := int(c) - '1'
		if index < 0 || index >= len(p.Captures) || p.Captures[index] == Unfinished {
			return p.malformed(text, "invalid capture index")
		}
		if p.Captures[index] == Position {
			p.add(step{op: opFail})
		} else {
			p.add(step{op: opBackref, mark: uint8(2 * index)})
		}
		return 2
	default:
		return p.addRepeated(p.classes.escapedSet(c), text, 2)
	}
}

// addRepeated adds a set, which is text[:length], with the quantifier after it.
func (p *Pattern) addRepeated(set byteSet, text string, length int) int {
	switch text[length:min(length+1, len(text))] {
	case "?":
		p.add(step{op: opOptional, set: set})
	case "-":
		p.add(step{op: opLazy, set: set})
	case "*":
		p.add(step{op: opGreedy, set: set})
	case "+":
		p.add(step{op: opOne, set: set})
		p.add(step{op: opGreedy, set: set})
	default:
		p.add(step{op: opOne, set: set})
		return length
	}
	return length + 1
}

func (p *Pattern) openCapture(text string) int {
	if len(p.Captures) == maxCaptures {
		return p.malformed(text, "too many captures")
	}
	p.add(step{op: opMark, mark: uint8(2 * len(p.Captures))})
	if strings.HasPrefix(text, "()") {
		p.Captures = append(p.Captures, Position)
		return 2
	}
	p.Captures = append(p.Captures, Unfinished)
	return 1
}

func (p *Pattern) closeCapture(text string) int {
	for index, kind := range slices.Backward(p.Captures) {
		if kind == Unfinished {
			p.Captures[index] = Text
			p.add(step{op: opMark, mark: uint8(2*index + 1)})
			return 1
		}
	}
	return p.malformed(text, "invalid pattern capture")
}

// malformed ends the pattern with an error, in place of the rest of it.
func (p *Pattern) malformed(rest, message string) int {
	p.err = errors.New(message)
	p.add(step{op: opMalformed})
	return len(rest)
}

func (p *Pattern) add(s step) { p.steps = append(p.steps, s) }

// lookAhead works out which bytes can follow each step, so that the matcher can
// pass over the other positions without trying them.
func (p *Pattern) lookAhead() {
	next := allBytes()
	for i := len(p.steps) - 1; i >= 0; i-- {
		s := &p.steps[i]
		s.next = next
		if s.op == opGreedy && !s.set.overlaps(next) {
			s.op = opAll
		}
		switch s.op {
		case opOne:
			next = s.set
		case opLiteral, opBalanced:
			next = setOf(s.text[0])
		case opOptional, opGreedy, opAll, opLazy:
			next = next.union(s.set)
		case opAtEnd, opFail:
			next = byteSet{}
		case opBackref, opMalformed:
			next = allBytes()
		case opMark, opFrontier: // they consume nothing
		}
	}
	p.first = next
}
