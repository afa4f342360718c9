package editor

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keymap"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// action sorts commands, for those that depend on the one before.
type action int

const (
	other action = iota
	inserted
	killed
	yanked
	yankedWord
	movedVertically
	completed
	preparing // Esc, a count or a macro, which only leads up to a command
)

// stroke is the command being run, and what it knows of the one before.
type stroke struct {
	keys.Press     // its last key
	length     int // in keys
	count      argument
	escaped    bool // Esc came before, which makes this an Alt key

	did, didBefore action
	changed        bool // the previous command changed the text
	goalColumn     int  // for moving up and down
}

// dispatch runs what a key stands for, as one step of undo.
func (s *session) dispatch(p keys.Press) {
	k := &s.stroke
	if s.jobs.Asking() && p.Key == keys.Tab && k.Key == keys.Tab {
		return // its answer is still on the way
	}
	s.jobs.DropAsked()
	s.buffer.Checkpoint(false) // a late answer may have changed the text
	before, wasTyping, wasSelecting := s.buffer.Text(), s.vi.Typing(), s.completer.Selecting()
	k.Press, k.length, k.didBefore, k.did = p, 1, k.did, other
	s.view.message = ""
	s.typist.notice(p)

	s.handle(p)

	if k.did == preparing {
		k.did = k.didBefore
		return
	}
	changed := s.buffer.Text() != before
	goesOn := wasTyping || k.did == inserted && k.didBefore == inserted || wasSelecting && s.completer.Selecting()
	s.buffer.Checkpoint(k.changed && goesOn)
	k.changed = changed || k.changed && wasTyping
	k.count, k.escaped = argument{}, false
	s.vi.Settle(s.buffer, k.changed)
}

func (s *session) handle(p keys.Press) {
	switch {
	case p.Key == keys.Interrupt:
		s.finish(ErrInterrupted)
	case p.Key == keys.Suspend:
		suspend(s)
	case p.Key == keys.EndOfFile && s.buffer.Text() == "":
		s.finish(io.EOF)
	case s.completer.Asking():
		if !s.completer.Answer(p.Key) {
			s.unread(p)
		}
	case s.completer.Listing() && s.completer.MenuKey(s.withoutStrayAlt(p).Key):
	case p.Key == keys.PasteStart:
		s.completer.Close()
		s.buffer.Insert(p.Paste)
	default:
		s.execute(s.lookUp(p))
	}
}

func (s *session) keymap() *keymap.Map { return s.config.keymap(s.vi.Keymap) }

// withoutStrayAlt takes an Alt key that is not bound for Esc and, at once, another
// key. It returns the first and puts the second back.
func (s *session) withoutStrayAlt(p keys.Press) keys.Press {
	if key, alt := p.Key.WithoutAlt(); alt && !s.keymap().Uses(p.Key) {
		s.input.Unread(keys.Press{Key: key})
		p.Key = keys.Esc
	}
	return p
}

// fromKeypad gives a key of the keypad its character, unless the user has bound
// it. In vi, its bytes also spell Esc, O and the first letter of a new line, and
// are taken so if more text came along.
func (s *session) fromKeypad(p keys.Press) keys.Press {
	character, onKeypad := p.Key.Keypad()
	if !onKeypad || s.keymap().Uses(p.Key) {
		return p
	}
	if s.vi.Keymap != inputrc.Emacs && (p.Followed || s.input.Replaying()) && !p.AfterKeypad {
		if next := s.input.Peek(s.ctx); next != "" && next[0] != '\n' && !strings.HasPrefix(next, string(keys.Alt("O"))) {
			s.input.Unread(keys.Press{Key: "O"}, keys.Press{Key: p.Key[2:]})
			return keys.Press{Key: keys.Esc}
		}
	}
	p.Key = character
	return p
}

// lookUp finds the binding that starts with p, and reads the rest of its keys.
func (s *session) lookUp(p keys.Press) keymap.Binding {
	k, bindings := &s.stroke, s.keymap()
	if k.escaped && !p.Followed && bindings.Uses(keys.Alt(p.Key)) {
		p.Key = keys.Alt(p.Key)
		k.Press = p
	}
	k.escaped = false
	best, known := bindings.Lookup(p.Key)
	if key, alt := p.Key.WithoutAlt(); !known && alt && (s.vi.Keymap != inputrc.Emacs || key == keys.Interrupt) {
		best, known = keymap.Binding{Macro: []keys.Key{keys.Esc, key}}, true
	} else if !known && p.Key.Printable() && !s.vi.Commanding() {
		best, known = keymap.Binding{Command: "self-insert"}, true
	}
	var extra []keys.Press // read after the keys of best
	for sequence := p.Key; bindings.IsPrefix(sequence); {
		timeout := forever
		if known {
			timeout = cmp.Or(s.config.KeyTimeout, forever)
		}
		next, ok := s.readKey(timeout)
		if !ok {
			break
		}
		sequence, extra = sequence+next.Key, append(extra, next)
		if longer, bound := bindings.Lookup(sequence); bound {
			k.Press, k.length = next, k.length+len(extra)
			best, known, extra = longer, true, nil
		}
	}
	if known || slices.ContainsFunc(extra, keys.Press.Urgent) {
		s.unread(extra...)
	}
	return best
}

// execute runs a binding. An open menu then narrows if that was typing, and
// closes if it had nothing to do with the menu.
func (s *session) execute(b keymap.Binding) {
	c, known := s.config.commands[b.Command]
	switch {
	case s.ended:
	case len(b.Macro) > 0:
		macro := make([]keys.Press, len(b.Macro))
		for i, key := range b.Macro {
			macro[i].Key = key
		}
		s.vi.Forget(s.stroke.length)
		s.stroke.did = preparing
		s.view.bellUnless(s.input.Expand(macro))
	case !known:
		s.completer.Close()
	default:
		if c.menu == closesMenu || c.menu == narrowsMenu && s.completer.Selecting() {
			s.completer.Close()
		}
		if c.run(s); c.menu == narrowsMenu {
			s.completer.Narrow()
		}
	}
}

// readCharacter reads a command's argument. Any other key calls the command
// off, and an urgent one is put back.
func (s *session) readCharacter() (string, bool) {
	p, ok := s.readKey(forever)
	if ok && p.Urgent() {
		s.unread(p)
	} else if key, alt := p.Key.WithoutAlt(); alt { // Esc and, at once, another key
		s.input.Unread(keys.Press{Key: key})
	}
	return string(p.Key), p.Key.Printable() || p.Key == keys.Tab
}
