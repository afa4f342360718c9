// Package buffer holds the text being edited, in a readline.RuneBuffer that
// draws nothing, and adds undo and the motions that readline lacks.
//
// Each rune of the RuneBuffer stands for one character as a person sees it: a
// cluster of several code points, or a byte that is not UTF-8, gets a code
// beyond Unicode. That makes readline's editing commands right for any bytes.
// Callers see strings and byte offsets.
package buffer

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/chzyer/readline"

	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

const (
	firstClusterCode = utf8.MaxRune + 1
	maxUndoSteps     = 500
)

// State is a text and a cursor in it.
type State struct {
	Text   string
	Cursor int
}

// Buffer is an editable text.
type Buffer struct {
	runes    *readline.RuneBuffer
	clusters []string        // what the codes beyond Unicode stand for
	codes    map[string]rune // and the way back
	state    State           // runes, decoded
	growing  strings.Builder // the text while it only grows at its end, which then copies nothing

	checkpoint State
	undo, redo []State
	mark       int
}

// New returns a buffer that holds text, with the cursor at its end.
func New(text string) *Buffer {
	silent := &readline.Config{FuncIsTerminal: func() bool { return false }}
	b := &Buffer{runes: readline.NewRuneBuffer(io.Discard, "", silent, 0), codes: map[string]rune{}}
	b.Set(State{text, len(text)})
	b.checkpoint = b.state
	return b
}

// State returns the text and the cursor.
func (b *Buffer) State() State { return b.state }

// Text returns the text.
func (b *Buffer) Text() string { return b.state.Text }

// Cursor returns the cursor.
func (b *Buffer) Cursor() int { return b.state.Cursor }

// Set replaces everything. A cursor inside a character moves to its end.
func (b *Buffer) Set(state State) {
	b.state.Text = state.Text
	b.place(b.encode(state.Text), state.Cursor)
}

// MoveTo moves the cursor.
func (b *Buffer) MoveTo(cursor int) {
	if cursor != b.state.Cursor {
		b.place(b.runes.Runes(), cursor)
	}
}

// Replace puts text in place of a range, and the cursor after it.
func (b *Buffer) Replace(start, end int, text string) {
	b.Set(State{b.state.Text[:start] + text + b.state.Text[end:], start + len(text)})
}

// Insert adds text before the cursor.
func (b *Buffer) Insert(text string) {
	if text == "" {
		return
	}
	before, after := b.state.Text[:b.state.Cursor], b.state.Text[b.state.Cursor:]
	if text[0] >= utf8.RuneSelf || after != "" && after[0] >= utf8.RuneSelf {
		b.Replace(len(before), len(before), text) // it may combine with a neighbour
		return
	}
	b.runes.WriteRunes(b.encode(text))
	if after != "" {
		b.state = State{before + text + after, len(before) + len(text)}
		return
	}
	if b.growing.String() != before {
		b.growing.Reset()
		b.growing.WriteString(before)
	}
	b.growing.WriteString(text)
	b.state = State{b.growing.String(), b.growing.Len()}
}

// Forward moves over one character.
func (b *Buffer) Forward() { b.runes.MoveForward(); b.decode() }

// Backward moves back over one character.
func (b *Buffer) Backward() { b.runes.MoveBackward(); b.decode() }

// Delete removes the character at the cursor.
func (b *Buffer) Delete() { b.runes.Delete(); b.decode() }

// Backspace removes the character before the cursor.
func (b *Buffer) Backspace() { b.runes.Backspace(); b.decode() }

// Transpose drags the character before the cursor over the one at it. At the
// end of a line it swaps the last two.
func (b *Buffer) Transpose() {
	text, cursor := b.state.Text, b.state.Cursor
	if cursor == LineEnd(text, cursor) {
		cursor = glyph.Previous(text, cursor)
	}
	if cursor <= LineStart(text, b.state.Cursor) {
		return
	}
	b.MoveTo(cursor)
	b.runes.Transpose()
	b.decode()
}

// Find moves to the next or previous occurrence of a character, if there is one.
func (b *Buffer) Find(character string, backward bool) bool {
	found := b.runes.MoveTo(b.code(character), false, backward)
	b.decode()
	return found
}

// Checkpoint ends a step of undo, or with merge extends the last one.
func (b *Buffer) Checkpoint(merge bool) {
	if b.state.Text != b.checkpoint.Text {
		b.redo = nil
	}
	if b.state.Text != b.checkpoint.Text && (!merge || len(b.undo) == 0) {
		if len(b.undo) == maxUndoSteps {
			b.undo = slices.Delete(b.undo, 1, 2)
		}
		b.undo = append(b.undo, b.checkpoint)
	}
	b.checkpoint = b.state
}

// Undo takes back one step, if there is one.
func (b *Buffer) Undo() bool { return b.travel(&b.undo, &b.redo) }

// Redo takes back an Undo, unless the text has been changed since.
func (b *Buffer) Redo() bool { return b.travel(&b.redo, &b.undo) }

func (b *Buffer) travel(from, back *[]State) bool {
	last := len(*from) - 1
	if last < 0 {
		return false
	}
	*back = append(*back, b.state)
	b.Set((*from)[last])
	*from, b.checkpoint = (*from)[:last], b.state
	return true
}

func (b *Buffer) encode(text string) []rune {
	runes := make([]rune, 0, len(text))
	for text != "" {
		code, size := rune(text[0]), 1
		if !glyph.Plain(text) {
			size = glyph.Next(text, 0)
			code = b.code(text[:size])
		}
		runes, text = append(runes, code), text[size:]
	}
	return runes
}

func (b *Buffer) code(character string) rune {
	if r, size := utf8.DecodeRuneInString(character); size == len(character) && r != utf8.RuneError {
		return r
	}
	code, known := b.codes[character]
	if !known {
		character = strings.Clone(character)
		code = firstClusterCode + rune(len(b.clusters))
		b.clusters, b.codes[character] = append(b.clusters, character), code
	}
	return code
}

// size returns the bytes of text that code stands for.
func (b *Buffer) size(code rune) int {
	if code >= firstClusterCode {
		return len(b.clusters[code-firstClusterCode])
	}
	return utf8.RuneLen(code)
}

// place hands runes to readline, with its index at the byte offset cursor.
func (b *Buffer) place(runes []rune, cursor int) {
	index, offset := 0, 0
	for ; index < len(runes) && offset < cursor; index++ {
		offset += b.size(runes[index])
	}
	b.runes.SetWithIdx(index, runes)
	b.state.Cursor = offset
}

func (b *Buffer) decode() {
	text := make([]byte, 0, len(b.state.Text))
	index := b.runes.Pos()
	b.state.Cursor = 0
	for i, code := range b.runes.Runes() {
		if code >= firstClusterCode {
			text = append(text, b.clusters[code-firstClusterCode]...)
		} else {
			text = utf8.AppendRune(text, code)
		}
		if i+1 == index {
			b.state.Cursor = len(text)
		}
	}
	b.state.Text = string(text)
}
