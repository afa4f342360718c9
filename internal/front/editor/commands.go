package editor

import (
	"io"
	"strings"
	"unicode"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/completion"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/recall"
	"github.com/gluap-lua/gluap/internal/front/editor/vi"
)

// A command is what a key does.
type command struct {
	run  func(*session)
	menu menuEffect
}

// menuEffect is what a command does to an open menu.
type menuEffect int

const (
	closesMenu menuEffect = iota
	narrowsMenu
	keepsMenu
)

// commands returns all that a key can be bound to, under GNU Readline's names
// where it has one.
func commands() map[string]command {
	all := map[string]command{
		"self-insert":          {selfInsert, narrowsMenu},
		"backward-delete-char": {func(s *session) { deleteCharacters(s, -s.stroke.count.times()) }, narrowsMenu},

		"complete":               {tabbing(completion.InsertOrList), keepsMenu},
		"menu-complete":          {tabbing(completion.SelectFirst), keepsMenu},
		"menu-complete-backward": {func(s *session) { pressTab(s, completion.SelectFirst, -s.stroke.count.times()) }, keepsMenu},
		"digit-argument":         {digitArgument, keepsMenu},
		"universal-argument":     {universalArgument, keepsMenu},
	}
	for name, run := range plainCommands() {
		all[name] = command{run: run}
	}
	for name, run := range vi.Commands() {
		all[name] = command{run: viCommand(run)}
	}
	for name, others := range aliases() {
		for alias := range strings.FieldsSeq(others) {
			all[alias] = all[name]
		}
	}
	return all
}

func plainCommands() map[string]func(*session) {
	word, unspaced := words(buffer.Alphanumeric), words(buffer.Unspaced)
	line := path{buffer.OrElse(buffer.LineEnd, glyph.Next), buffer.OrElse(buffer.LineStart, glyph.Previous)}
	const older, newer = recall.Older, recall.Newer
	return map[string]func(*session){
		"accept-line":          acceptLine,
		"accept-block":         acceptBlock,
		"operate-and-get-next": acceptAndGetNext,
		"insert-comment":       insertComment,
		"insert-newline":       openLine,
		"end-of-file":          onEmptyInput(func(s *session) { s.finish(io.EOF) }),
		"quoted-insert":        quotedInsert,
		"tab-insert":           func(s *session) { s.buffer.Insert(buffer.Copies("\t", s.stroke.count.times())) },
		"overwrite-mode":       func(s *session) { s.typist.switchOverwriting(s.stroke.count) },

		"backward-char":             func(s *session) { moveByCharacters(s, -s.stroke.count.times()) },
		"forward-char":              forwardChar,
		"backward-word":             moving(word.reversed()),
		"forward-word":              forwardWord,
		"shell-backward-word":       moving(unspaced.reversed()),
		"shell-forward-word":        moving(unspaced),
		"beginning-of-line":         func(s *session) { s.buffer.MoveTo(s.buffer.Reach(buffer.LineStart, 1)) },
		"end-of-line":               endOfLine,
		"beginning-of-block":        func(s *session) { s.buffer.MoveTo(0) },
		"end-of-block":              func(s *session) { s.buffer.MoveTo(len(s.buffer.Text())) },
		"previous-screen-line":      func(s *session) { moveByRows(s, -s.stroke.count.times()) },
		"next-screen-line":          func(s *session) { moveByRows(s, s.stroke.count.times()) },
		"character-search":          func(s *session) { findCharacter(s, s.stroke.count.times()) },
		"character-search-backward": func(s *session) { findCharacter(s, -s.stroke.count.times()) },
		"set-mark":                  setMark,
		"exchange-point-and-mark":   exchangePointAndMark,

		"history-search-backward":           walking(older, strings.HasPrefix, byLines),
		"history-search-forward":            walking(newer, strings.HasPrefix, byLines),
		"history-substring-search-backward": walking(older, strings.Contains, byLines),
		"history-substring-search-forward":  walking(newer, strings.Contains, byLines),
		"previous-history":                  walking(older, recall.AnyEntry, byLines),
		"next-history":                      walking(newer, recall.AnyEntry, byLines),
		"previous-block":                    walking(older, strings.HasPrefix, byBlocks),
		"next-block":                        walking(newer, strings.HasPrefix, byBlocks),
		"beginning-of-history":              func(s *session) { s.history.Jump(0) },
		"end-of-history":                    func(s *session) { s.history.Jump(len(s.request.History)) },
		"fetch-history":                     fetchHistory,
		"reverse-search-history":            func(s *session) { searchHistory(s, older) },
		"forward-search-history":            func(s *session) { searchHistory(s, newer) },
		"vi-search-again":                   viSearchAgain,
		"yank-last-arg":                     yankLastWord,
		"yank-nth-arg":                      yankNumberedWord,

		"non-incremental-reverse-search-history-again": func(s *session) { searchAgain(s, older) },
		"non-incremental-forward-search-history-again": func(s *session) { searchAgain(s, newer) },

		"delete-char":                  deleteChar,
		"forward-backward-delete-char": atLineEnd(func(s *session) { deleteCharacters(s, -s.stroke.count.times()) }, deleteChar),
		"delete-char-or-list":          atLineEnd(listCompletions, deleteChar),
		"delete-horizontal-space":      func(s *session) { s.buffer.DeleteBlanks() },
		"kill-word":                    killing(word),
		"backward-kill-word":           killing(word.reversed()),
		"shell-kill-word":              killing(unspaced),
		"shell-backward-kill-word":     killing(unspaced.reversed()),
		"unix-word-rubout":             killing(oneWay(unspaced.backward)),
		"unix-filename-rubout":         killing(oneWay(words(buffer.PathPart).backward)),
		"vi-unix-word-rubout":          killing(oneWay(words(buffer.NameOrSymbols).backward)),
		"kill-line":                    killing(line),
		"backward-kill-line":           killing(line.reversed()),
		"unix-line-discard":            killing(oneWay(line.backward)),
		"kill-whole-line":              killWholeLine,
		"kill-region":                  func(s *session) { kill(s, s.buffer.Cursor(), s.buffer.Mark()) },
		"copy-region-as-kill":          func(s *session) { copyText(s, s.buffer.Cursor(), s.buffer.Mark()) },
		"copy-forward-word":            copyingWords(word),
		"copy-backward-word":           copyingWords(word.reversed()),
		"yank":                         yank,
		"yank-pop":                     yankOlder,

		"undo":                  undoing((*buffer.Buffer).Undo),
		"redo":                  undoing((*buffer.Buffer).Redo),
		"revert-line":           revert,
		"transpose-chars":       func(s *session) { s.buffer.Repeat((*buffer.Buffer).Transpose, s.stroke.count.times()) },
		"transpose-words":       func(s *session) { s.view.bellUnless(s.buffer.TransposeWords(buffer.Alphanumeric)) },
		"shell-transpose-words": func(s *session) { s.view.bellUnless(s.buffer.TransposeWords(buffer.Unspaced)) },
		"upcase-word":           recasing(unicode.ToUpper, unicode.ToUpper),
		"downcase-word":         recasing(unicode.ToLower, unicode.ToLower),
		"capitalize-word":       recasing(unicode.ToTitle, unicode.ToLower),

		"possible-completions": listCompletions,
		"show-help":            func(s *session) { s.hinter.help() },

		"start-kbd-macro":      func(s *session) { s.view.bellUnless(s.input.Recorder.Start()) },
		"end-kbd-macro":        func(s *session) { s.view.bellUnless(s.input.Recorder.Stop(s.stroke.length)) },
		"call-last-kbd-macro":  callMacro,
		"do-lowercase-version": lowercaseVersion,
		"prefix-meta":          func(s *session) { s.stroke.escaped, s.stroke.did = true, preparing },
		"abort":                func(s *session) { s.view.Bell() },
		"skip-csi-sequence":    func(*session) {}, // sequences are always read whole

		"clear-screen":             func(s *session) { s.view.screen.Clear(false) },
		"clear-display":            func(s *session) { s.view.screen.Clear(true) },
		"redraw-current-line":      func(s *session) { s.view.screen.Erase() },
		"dump-functions":           func(s *session) { s.view.printAbove(s.config.describe()) },
		"edit-and-execute-command": editExternally,
		"re-read-init-file":        func(s *session) { s.config.reload(); s.vi.Begin(s.config.Vi) },
		"emacs-editing-mode":       func(s *session) { s.config.Vi = false; s.vi.Begin(false) },
		"vi-editing-mode":          func(s *session) { s.config.Vi = true; s.vi.Begin(true) },
	}
}

// aliases lists the other names under which readline or bash know a command.
func aliases() map[string]string {
	return map[string]string{
		"backward-char":            "backward-byte",
		"forward-char":             "forward-byte",
		"complete":                 "vi-complete",
		"menu-complete":            "old-menu-complete",
		"digit-argument":           "vi-arg-digit",
		"dump-functions":           "dump-macros",
		"edit-and-execute-command": "vi-edit-and-execute-command",
		"end-of-file":              "vi-eof-maybe",
		"fetch-history":            "vi-fetch-history",
		"forward-search-history":   "non-incremental-forward-search-history",
		"reverse-search-history":   "non-incremental-reverse-search-history vi-search",
		"skip-csi-sequence":        "bracketed-paste-begin",
		"undo":                     "vi-undo",
		"yank-last-arg":            "insert-last-argument vi-yank-arg",
		"yank-pop":                 "vi-yank-pop",
		"vi-backward-word":         "vi-prev-word vi-bword",
		"vi-end-word":              "vi-eword",
		"vi-first-print":           "vi-back-to-indent",
		"vi-forward-word":          "vi-next-word vi-fword",
		"vi-motion":                "vi-char-search",
	}
}
