package editor

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// viState is what vi's commands remember.
type viState struct {
	changing bool // a command that the dot can repeat is under way
	change   viChange

	findKey, findCharacter string // the last f, F, t or T
}

// viChange is a command as it was typed, up to the return to command mode.
type viChange struct {
	count int
	keys  []press
}

func (v *viState) record(p press) {
	if v.changing {
		v.change.keys = append(v.change.keys, press{key: p.key, paste: p.paste})
	}
}

func (v *viState) forget(presses int) {
	if v.changing {
		v.change.keys = v.change.keys[:max(len(v.change.keys)-presses, 0)]
	}
}

// viChangeKeys lists the commands that change the text.
func viChangeKeys() keyTable {
	return keyTable{
		"vi-insertion-mode": {"i"}, "vi-insert-beg": {"I"}, "vi-append-mode": {"a"}, "vi-append-eol": {"A"},
		"vi-open-line": {"o", "O"}, "vi-delete": {"x"}, "vi-rubout": {"X"}, "vi-subst": {"s", "S"},
		"vi-delete-to": {"d", "D"}, "vi-change-to": {"c", "C"}, "vi-yank-to": {"y", "Y"}, "vi-put": {"p", "P"},
		"vi-change-char": {"r"}, "vi-replace": {"R"}, "vi-change-case": {"~"}, "vi-join": {"J"}, "vi-redo": {"."},
	}
}

func viCommands() map[string]command {
	return map[string]command{
		"vi-movement-mode": (*session).viCommandMode,
		"vi-motion":        func(s *session) { s.viMove(string(s.press.key)) },
		"vi-next-word":     func(s *session) { s.viMove("w") },
		"vi-prev-word":     func(s *session) { s.viMove("b") },
		"vi-end-word":      func(s *session) { s.viMove("e") },
		"vi-first-print":   func(s *session) { s.viMove("^") },
		"vi-match":         func(s *session) { s.viMove("%") },
		"vi-search-again":  (*session).searchAgain,
		"vi-redo":          (*session).viRepeat,
		"vi-yank-to":       func(s *session) { s.viOperate('y', s.viShorthand("Y", "y")) },

		"vi-insertion-mode": inserting(func(_ string, position int) int { return position }),
		"vi-insert-beg":     inserting(buffer.IndentEnd),
		"vi-append-mode":    inserting(buffer.Right),
		"vi-append-eol":     inserting(buffer.LineEnd),
		"vi-open-line":      repeatable((*session).viOpenLine),
		"vi-delete":         repeatable(func(s *session) { s.viOperate('d', "l") }),
		"vi-rubout":         repeatable(func(s *session) { s.viOperate('d', "h") }),
		"vi-subst":          repeatable((*session).viSubstitute),
		"vi-delete-to":      repeatable(func(s *session) { s.viOperate('d', s.viShorthand("D", "$")) }),
		"vi-change-to":      repeatable(func(s *session) { s.viOperate('c', s.viShorthand("C", "$")) }),
		"vi-put":            repeatable((*session).viPut),
		"vi-change-char":    repeatable((*session).viReplaceCharacters),
		"vi-replace":        repeatable((*session).viOverwrite),
		"vi-change-case":    repeatable((*session).viSwapCase),
		"vi-join":           repeatable((*session).viJoin),
	}
}

// repeatable records a command's keys for the dot.
func repeatable(run command) command {
	return func(s *session) {
		s.vi.changing, s.vi.change = true, viChange{s.count, []press{{key: s.press.key}}}
		run(s)
	}
}

func inserting(motion buffer.Motion) command {
	return repeatable(func(s *session) {
		s.buffer.MoveTo(motion(s.buffer.Text(), s.buffer.Cursor()))
		s.mode = inputrc.ViInsert
	})
}

// settleVi follows every command: in command mode the cursor rests on a character.
func (s *session) settleVi() {
	if s.mode != inputrc.ViCommand {
		return
	}
	if text, cursor := s.buffer.Text(), s.buffer.Cursor(); cursor == buffer.LineEnd(text, cursor) {
		s.buffer.MoveTo(buffer.Left(text, cursor))
	}
	if s.vi.changing && s.changed {
		s.lastChange = s.vi.change
	}
	s.vi.changing = false
}

func (s *session) viCommandMode() {
	s.mode = inputrc.ViCommand
	s.buffer.MoveTo(buffer.Left(s.buffer.Text(), s.buffer.Cursor()))
}

func (s *session) viRepeat() {
	var digits []press
	for count := cmp.Or(s.count, s.lastChange.count); count > 0; count /= 10 {
		digits = slices.Insert(digits, 0, press{key: keys.Key(rune('0' + count%10))})
	}
	if s.macroExpansions++; s.macroExpansions <= maxMacroExpansions {
		s.input.unread(append(digits, s.lastChange.keys...)...)
	}
}

// viShorthand returns the motion that an operator's capital stands for, or nothing.
func (s *session) viShorthand(capital keys.Key, motion string) string {
	if s.press.key == capital {
		return motion
	}
	return ""
}

func (s *session) viSubstitute() {
	if s.press.key == "S" {
		s.viOperate('c', "c")
	} else {
		s.viOperate('c', "l")
	}
}

// viOperate deletes, changes or yanks what a motion covers. Without one it reads it.
func (s *session) viOperate(operator byte, motion string) {
	area, ok := s.viArea(operator, motion)
	if !ok {
		s.bell()
		return
	}
	text, start, end := s.buffer.Text(), area.start, area.end
	if area.lines {
		start, end = buffer.LineStart(text, start), buffer.LineEnd(text, end)
		s.save(text[start:end] + "\n")
	} else if start < end {
		s.save(text[start:end])
	}
	switch {
	case operator == 'y':
		s.buffer.MoveTo(area.start)
	case operator == 'c':
		if area.lines {
			start = buffer.IndentEnd(text, start)
		}
		s.buffer.Replace(start, end, "")
		s.mode = inputrc.ViInsert
	case area.lines:
		if end < len(text) {
			end++
		} else {
			start = max(start-1, 0)
		}
		s.buffer.Replace(start, end, "")
		s.buffer.MoveTo(buffer.IndentEnd(s.buffer.Text(), s.buffer.Cursor()))
	default:
		s.buffer.Replace(start, end, "")
	}
}

// viPut inserts the latest kill. One that ends in a line break is whole lines.
func (s *session) viPut() {
	if len(s.kills) == 0 {
		s.bell()
		return
	}
	put := s.copies(s.kills[len(s.kills)-1])
	text, at, before := s.buffer.Text(), s.buffer.Cursor(), s.press.key == "P"
	lines, whole := strings.CutSuffix(put, "\n")
	switch {
	case whole && before:
		at = buffer.LineStart(text, at)
		s.buffer.Replace(at, at, put)
		s.buffer.MoveTo(buffer.IndentEnd(s.buffer.Text(), at))
	case whole:
		at = buffer.LineEnd(text, at)
		s.buffer.Replace(at, at, "\n"+lines)
		s.buffer.MoveTo(buffer.IndentEnd(s.buffer.Text(), at+1))
	default:
		if !before {
			s.buffer.MoveTo(buffer.Right(text, at))
		}
		s.buffer.Insert(put)
		s.buffer.Backward()
	}
}

func (s *session) viOpenLine() {
	s.mode = inputrc.ViInsert
	if s.press.key == "O" {
		s.buffer.MoveTo(buffer.LineStart(s.buffer.Text(), s.buffer.Cursor()))
		s.buffer.Insert("\n")
		s.buffer.Backward()
	} else {
		s.buffer.MoveTo(buffer.LineEnd(s.buffer.Text(), s.buffer.Cursor()))
		s.buffer.Insert("\n")
	}
	s.setIndent(max(s.wantedIndent(), 0))
}

func (s *session) viReplaceCharacters() {
	character, ok := s.readCharacter()
	if !ok {
		return
	}
	text, start := s.buffer.Text(), s.buffer.Cursor()
	end := start
	for range s.times() {
		if end == buffer.LineEnd(text, end) {
			s.bell()
			return
		}
		end = glyph.Next(text, end)
	}
	s.buffer.Replace(start, end, strings.Repeat(character, s.times()))
	s.buffer.Backward()
}

// viOverwrite types over the text until another kind of key comes.
func (s *session) viOverwrite() {
	s.mode = inputrc.ViInsert
	for {
		p, ok := s.readKey(forever)
		if !ok {
			return
		}
		if !p.key.Printable() {
			s.unread(p)
			return
		}
		s.buffer.Replace(s.buffer.Cursor(), buffer.Right(s.buffer.Text(), s.buffer.Cursor()), string(p.key))
	}
}

func (s *session) viSwapCase() {
	start, end := s.buffer.Cursor(), s.reach(buffer.Right)
	s.buffer.Replace(start, end, mapLetters(s.buffer.Text()[start:end], func(r rune) rune {
		if unicode.IsUpper(r) {
			return unicode.ToLower(r)
		}
		return unicode.ToUpper(r)
	}))
}

func (s *session) viJoin() {
	for range max(s.times()-1, 1) {
		text := s.buffer.Text()
		end := buffer.LineEnd(text, s.buffer.Cursor())
		if end == len(text) {
			return
		}
		s.buffer.Replace(end, buffer.IndentEnd(text, end+1), " ")
		s.buffer.Backward()
	}
}
