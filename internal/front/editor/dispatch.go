package editor

import (
	"io"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

const (
	maxCount           = 9999
	maxCopiedBytes     = 1 << 20
	maxMacroExpansions = 100 // a macro may name itself
)

// dispatch runs what a key stands for, as one step of undo.
func (s *session) dispatch(p press) {
	if s.jobs.asked != nil && p.key == keys.Tab && s.press.key == keys.Tab {
		return // its answer is still on the way
	}
	s.jobs.dropAsked()
	s.buffer.Checkpoint(false) // a late answer may have changed the text
	before, wasTyping := s.buffer.Text(), s.mode == inputrc.ViInsert && s.vi.changing
	s.press, s.didBefore, s.did, s.message = p, s.did, other, ""
	s.verbatim = s.verbatim && p.hurried
	s.dropAutoIndent()

	s.handle(p)

	changed := s.buffer.Text() != before
	merge := s.changed && (wasTyping || s.did == s.didBefore && (s.did == inserted || s.did == selectedCandidate))
	s.buffer.Checkpoint(merge)
	s.changed = changed || s.changed && wasTyping
	s.settleVi()
	if len(s.input.replay) == 0 {
		s.macroExpansions = 0
	}
}

func (s *session) handle(p press) {
	switch {
	case p.key == keyInterrupt:
		s.finish("^C", ErrInterrupted)
	case p.key == keySuspend:
		s.suspend()
	case p.key == keyEndOfFile && s.buffer.Text() == "":
		s.finish("", io.EOF)
	case s.question != nil:
		s.answerQuestion(p)
	case s.menu != nil && s.menuKey(p):
	case p.key == keys.PasteStart:
		s.menu = nil
		s.buffer.Insert(p.paste)
	default:
		s.runWithMenu(s.lookUp(p))
	}
}

// lookUp finds the binding that starts with p, and reads the rest of its keys.
func (s *session) lookUp(p press) binding {
	keymap := s.config.keymap(s.mode)
	if s.didBefore == escaped {
		if _, bound := keymap.bindings[keys.Alt(p.key)]; bound && !p.followed {
			p.key = keys.Alt(p.key)
			s.press = p
		}
	}
	best, known := s.single(p)
	var extra []press // read after the keys of best
	for sequence := p.key; keymap.prefixes[sequence]; {
		timeout := forever
		if known {
			timeout = s.config.KeyTimeout
		}
		next, ok := s.readKey(timeout)
		if !ok {
			break
		}
		sequence, extra = sequence+next.key, append(extra, next)
		if longer, bound := keymap.bindings[sequence]; bound {
			best, known, extra, s.press = longer, true, nil, next
		}
	}
	if known || slices.ContainsFunc(extra, press.urgent) {
		s.unread(extra...)
	}
	return best
}

// single returns what p does by itself.
func (s *session) single(p press) (binding, bool) {
	if b, bound := s.config.keymap(s.mode).bindings[p.key]; bound {
		return b, true
	}
	if p.key.Printable() && s.mode != inputrc.ViCommand {
		return binding{command: "self-insert"}, true
	}
	if key, alt := p.key.WithoutAlt(); alt && (s.mode != inputrc.Emacs || key == keyInterrupt) {
		return binding{macro: []keys.Key{keys.Esc, key}, split: true}, true
	}
	return binding{}, false
}

func (s *session) execute(b binding) {
	if s.ended {
		return
	}
	if b.command == "" {
		s.expand(b)
		return
	}
	s.config.commands[b.command](s)
	if b.command != "digit-argument" {
		s.count = 0
	}
}

func (s *session) expand(b binding) {
	if s.macroExpansions++; s.macroExpansions > maxMacroExpansions && !b.split {
		s.input.replay = nil
		s.bell()
		return
	}
	presses := make([]press, len(b.macro))
	for i, key := range b.macro {
		presses[i] = press{key: key}
	}
	s.vi.forget(1)
	s.input.unread(presses...)
}

// times returns how often the command should act.
func (s *session) times() int { return max(s.count, 1) }

// copies returns text as often as the count says, within reason.
func (s *session) copies(text string) string {
	return strings.Repeat(text, min(s.times(), 1+maxCopiedBytes/len(text)))
}

func (s *session) digitArgument() {
	if digit := s.press.key[len(s.press.key)-1]; isDigit(digit) {
		s.count = min(s.count*10+int(digit-'0'), maxCount)
	}
	s.did = s.didBefore
	for {
		p, ok := s.readKey(forever)
		if !ok {
			return
		}
		if len(p.key) != 1 || !isDigit(p.key[0]) {
			s.unread(p)
			return
		}
		s.count = min(s.count*10+int(p.key[0]-'0'), maxCount)
	}
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
