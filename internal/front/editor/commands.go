package editor

import (
	"maps"
	"strings"
	"unicode"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
)

// command is what a key does.
type command func(*session)

// commands returns all that a key can be bound to, under GNU Readline's names
// where it has one.
func commands() map[string]command {
	word, unspaced := buffer.Class(buffer.Alphanumeric), buffer.Class(buffer.Unspaced)
	all := map[string]command{
		"self-insert":    (*session).selfInsert,
		"quoted-insert":  (*session).quotedInsert,
		"tab-insert":     func(s *session) { s.buffer.Insert("\t") },
		"accept-line":    (*session).enter,
		"insert-newline": (*session).newline,

		"backward-char":             repeated((*buffer.Buffer).Backward),
		"forward-char":              (*session).forwardChar,
		"backward-word":             moving(word.Start),
		"forward-word":              (*session).forwardWord,
		"shell-backward-word":       moving(unspaced.Start),
		"shell-forward-word":        moving(unspaced.End),
		"beginning-of-line":         moving(buffer.LineStart),
		"end-of-line":               (*session).endOfLine,
		"beginning-of-block":        func(s *session) { s.buffer.MoveTo(0) },
		"end-of-block":              func(s *session) { s.buffer.MoveTo(len(s.buffer.Text())) },
		"character-search":          func(s *session) { s.findCharacter(false) },
		"character-search-backward": func(s *session) { s.findCharacter(true) },
		"set-mark":                  func(s *session) { s.mark = s.buffer.Cursor() },
		"exchange-point-and-mark":   (*session).exchangePointAndMark,

		"history-search-backward":           func(s *session) { s.lineOrHistory(older, strings.HasPrefix) },
		"history-search-forward":            func(s *session) { s.lineOrHistory(newer, strings.HasPrefix) },
		"history-substring-search-backward": func(s *session) { s.lineOrHistory(older, strings.Contains) },
		"history-substring-search-forward":  func(s *session) { s.lineOrHistory(newer, strings.Contains) },
		"previous-history":                  func(s *session) { s.lineOrHistory(older, anyEntry) },
		"next-history":                      func(s *session) { s.lineOrHistory(newer, anyEntry) },
		"previous-block":                    func(s *session) { s.stepHistory(older, strings.HasPrefix) },
		"next-block":                        func(s *session) { s.stepHistory(newer, strings.HasPrefix) },
		"beginning-of-history":              func(s *session) { s.jumpInHistory(0) },
		"end-of-history":                    func(s *session) { s.jumpInHistory(len(s.request.History)) },
		"reverse-search-history":            func(s *session) { s.searchHistory(older) },
		"forward-search-history":            func(s *session) { s.searchHistory(newer) },

		"backward-delete-char":     (*session).backspace,
		"delete-char":              repeated((*buffer.Buffer).Delete),
		"delete-horizontal-space":  (*session).deleteBlanks,
		"kill-word":                killing(word.End),
		"backward-kill-word":       killing(word.Start),
		"shell-kill-word":          killing(unspaced.End),
		"shell-backward-kill-word": killing(unspaced.Start),
		"unix-word-rubout":         killing(unspaced.Start),
		"kill-line":                killing(orElse(buffer.LineEnd, glyph.Next)),
		"unix-line-discard":        killing(orElse(buffer.LineStart, glyph.Previous)),
		"backward-kill-line":       killing(orElse(buffer.LineStart, glyph.Previous)),
		"kill-whole-line":          (*session).killWholeLine,
		"kill-region":              func(s *session) { s.kill(s.buffer.Cursor(), s.markPosition()) },
		"yank":                     (*session).yankKill,
		"yank-pop":                 (*session).yankOlderKill,
		"yank-last-arg":            (*session).yankLastWord,
		"insert-last-argument":     (*session).yankLastWord,

		"undo":            (*session).undo,
		"revert-line":     (*session).revert,
		"transpose-chars": repeated((*buffer.Buffer).Transpose),
		"transpose-words": (*session).transposeWords,
		"upcase-word":     recasing(unicode.ToUpper, unicode.ToUpper),
		"downcase-word":   recasing(unicode.ToLower, unicode.ToLower),
		"capitalize-word": recasing(unicode.ToTitle, unicode.ToLower),

		"complete":               func(s *session) { s.tab(insertOrList) },
		"possible-completions":   func(s *session) { s.complete(listOnly) },
		"menu-complete":          func(s *session) { s.tab(selectFirst) },
		"menu-complete-backward": (*session).backTab,
		"show-help":              (*session).help,

		"clear-screen":             func(s *session) { s.screen.Clear() },
		"abort":                    (*session).bell,
		"digit-argument":           (*session).digitArgument,
		"prefix-meta":              func(s *session) { s.did = escaped },
		"edit-and-execute-command": (*session).editExternally,
		"emacs-editing-mode":       func(s *session) { s.config.Vi, s.mode = false, inputrc.Emacs },
		"vi-editing-mode":          func(s *session) { s.config.Vi, s.mode = true, inputrc.ViInsert },
	}
	maps.Copy(all, viCommands())
	return all
}

func repeated(edit func(*buffer.Buffer)) command {
	return func(s *session) {
		for range s.times() {
			before := s.buffer.State()
			if edit(s.buffer); s.buffer.State() == before {
				return
			}
		}
	}
}

// reach returns where motion leads from the cursor, taken as often as the count says.
func (s *session) reach(motion buffer.Motion) int {
	position := s.buffer.Cursor()
	for range s.times() {
		position = motion(s.buffer.Text(), position)
	}
	return position
}

func moving(motion buffer.Motion) command {
	return func(s *session) { s.buffer.MoveTo(s.reach(motion)) }
}

func killing(motion buffer.Motion) command {
	return func(s *session) { s.kill(s.buffer.Cursor(), s.reach(motion)) }
}

// orElse takes the second motion where the first leads nowhere.
func orElse(first, second buffer.Motion) buffer.Motion {
	return func(text string, position int) int {
		if to := first(text, position); to != position {
			return to
		}
		return second(text, position)
	}
}

// recasing maps the first letter of a word one way and the rest another.
func recasing(first, rest func(rune) rune) command {
	return func(s *session) {
		for range s.times() {
			text, start := s.buffer.Text(), s.buffer.Cursor()
			end := buffer.Class(buffer.Alphanumeric).End(text, start)
			convert := first
			s.buffer.Replace(start, end, mapLetters(text[start:end], func(r rune) rune {
				r, convert = convert(r), rest
				return r
			}))
		}
	}
}

// mapLetters converts letters and digits. Unlike strings.Map, it keeps bytes that are not UTF-8.
func mapLetters(text string, convert func(rune) rune) string {
	var mapped strings.Builder
	copied := 0
	for i, r := range text {
		if buffer.Alphanumeric(r) != 0 {
			mapped.WriteString(text[copied:i])
			mapped.WriteRune(convert(r))
			copied = i + len(string(r))
		}
	}
	return mapped.String() + text[copied:]
}

func (s *session) transposeWords() {
	word, text := buffer.Class(buffer.Alphanumeric), s.buffer.Text()
	second := word.Start(text, word.End(text, s.buffer.Cursor()))
	first := word.Start(text, second)
	firstEnd, secondEnd := word.End(text, first), word.End(text, second)
	if firstEnd > second {
		s.bell()
		return
	}
	s.buffer.Replace(first, secondEnd, text[second:secondEnd]+text[firstEnd:second]+text[first:firstEnd])
}

func (s *session) deleteBlanks() {
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	start := len(strings.TrimRight(text[:cursor], buffer.Blanks))
	s.buffer.Replace(start, len(text)-len(strings.TrimLeft(text[cursor:], buffer.Blanks)), "")
}

func (s *session) findCharacter(backward bool) {
	if character, ok := s.readCharacter(); ok && !s.buffer.Find(character, backward) {
		s.bell()
	}
}

func (s *session) markPosition() int { return min(s.mark, len(s.buffer.Text())) }

func (s *session) exchangePointAndMark() {
	mark := s.markPosition()
	s.mark = s.buffer.Cursor()
	s.buffer.MoveTo(mark)
}

func (s *session) undo() {
	for range s.times() {
		if !s.buffer.Undo() {
			s.bell()
			return
		}
	}
}

// revert goes back to the history entry as it was recalled, or to no text.
func (s *session) revert() {
	if s.history.index < len(s.request.History) {
		s.show(s.request.History[s.history.index])
	} else {
		s.show(s.request.Text)
	}
}
