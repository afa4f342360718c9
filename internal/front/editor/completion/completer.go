// Package completion does what Tab does: it asks for candidates, inserts what
// they share, and offers the rest in a menu.
package completion

import (
	"context"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/jobs"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// Intent is what to do with several candidates.
type Intent int

// The intents.
const (
	InsertOrList Intent = iota // their common prefix, or else the menu
	ListOnly
	SelectFirst
	SelectLast
)

// A Notifier tells the user that there is nothing to offer, or why.
type Notifier interface {
	Say(message string)
	Bell()
}

// A Completer completes the text of a buffer.
type Completer struct {
	Source   func(ctx context.Context, text string, cursor int) Completion // nil for none
	Buffer   *buffer.Buffer
	Jobs     *jobs.Runner
	Settings *inputrc.Settings
	Notifier Notifier

	menu     *menu
	question *Completion
	shown    bool // the question has been drawn
}

// Listing reports whether the menu is open.
func (c *Completer) Listing() bool { return c.menu != nil }

// Selecting reports whether the text holds a candidate of the open menu.
func (c *Completer) Selecting() bool { return c.menu != nil && c.menu.selected != noSelection }

// Asking reports whether the next key is for Answer.
func (c *Completer) Asking() bool { return c.question != nil }

// Close closes the menu, and leaves the text as it is.
func (c *Completer) Close() { c.menu = nil }

// Rows draws the question or the menu, whichever is open.
func (c *Completer) Rows(width, room int, theme screen.Theme) []screen.Row {
	if c.question != nil {
		c.shown = true
		return screen.Wrap(display.Text(c.question.Question), width)
	}
	return c.menu.rows(width, room, theme)
}

// ask has use called with the completion of the present text, and reports whether
// that came in time. A late one is still used if no key comes first.
func (c *Completer) ask(use func(Completion)) bool {
	state := c.Buffer.State()
	return c.Source != nil && c.Jobs.Await(c.Jobs.Start(func(ctx context.Context) func() {
		answer := c.Source(ctx, state.Text, state.Cursor)
		answer.clamp(state)
		return func() { use(answer) }
	}))
}

// Complete completes the text at the cursor.
func (c *Completer) Complete(then Intent) {
	c.Close()
	c.ask(func(answer Completion) { c.offer(answer, then) })
}

// CompleteHalfWord is Complete for a Tab that may be mere text. It reports false
// unless the word before it is plainly unfinished.
func (c *Completer) CompleteHalfWord(then Intent) bool {
	c.Close()
	var answer Completion
	c.ask(func(found Completion) { answer = found })
	c.Jobs.DropAsked()
	if answer.Question != "" || answer.Confirm == nil && !answer.continuesWord(c.Buffer.State()) {
		return false
	}
	c.offer(answer, then)
	return true
}

func (c *Completer) offer(answer Completion, then Intent) {
	c.Notifier.Say(answer.Message)
	switch {
	case answer.Confirm != nil && then != ListOnly && answer.Question != "":
		c.question, c.shown = &answer, false
	case answer.Confirm != nil && then != ListOnly:
		c.confirm(answer)
	case len(answer.Candidates) == 0:
		if answer.Message == "" && !answer.confirmed {
			c.Notifier.Bell()
		}
	case len(answer.Candidates) == 1 && then != ListOnly:
		c.Buffer.Replace(answer.Start, answer.End, answer.Candidates[0].Text)
	default:
		c.offerSeveral(answer, then)
	}
}

func (c *Completer) offerSeveral(answer Completion, then Intent) {
	showAll := c.Settings.ShowAllIfAmbiguous
	if then == SelectFirst && c.Settings.MenuShowsPrefix {
		then, showAll = InsertOrList, true
	}
	typedEnd := min(c.Buffer.Cursor(), answer.End)
	if then == InsertOrList {
		prefix := commonPrefix(answer.Candidates, c.Settings.IgnoreCase)
		if extends(prefix, c.Buffer.Text()[answer.Start:typedEnd]) {
			c.Buffer.Replace(answer.Start, typedEnd, prefix)
			if !showAll {
				return
			}
			answer.End += answer.Start + len(prefix) - typedEnd
		}
	}
	c.menu = newMenu(answer, c.Buffer.State())
	switch then {
	case SelectFirst:
		c.choose(0)
	case SelectLast:
		c.choose(len(answer.Candidates) - 1)
	}
}

// Answer takes y for yes. It reports false for a key that is no answer, and
// should do its usual work, as is any that was pasted or typed before the question
// could be seen.
func (c *Completer) Answer(key keys.Key) bool {
	question := *c.question
	if c.question = nil; !c.shown {
		return false
	}
	switch key {
	case "y", "Y":
		c.confirm(question)
	case "n", "N", keys.Esc, keys.Enter, keys.LineFeed, keys.Ctrl('G'):
	default:
		return false
	}
	return true
}

func (c *Completer) confirm(question Completion) {
	state := c.Buffer.State()
	job := c.Jobs.Start(func(ctx context.Context) func() {
		answer := question.Confirm(ctx)
		answer.clamp(state)
		answer.confirmed = true
		return func() { c.offer(answer, InsertOrList) }
	})
	job.Sturdy = true
	c.Jobs.Await(job)
}

// choose puts a candidate of the menu into the text.
func (c *Completer) choose(index int) {
	m := c.menu
	m.selected = index
	c.Buffer.Set(m.typed)
	c.Buffer.Replace(m.start, m.end, m.candidates[index].Text)
}

// Cycle selects the candidate that many places on, if the menu has a choice of them.
func (c *Completer) Cycle(by int) bool {
	if c.menu == nil || len(c.menu.candidates) == 1 && by > 0 {
		return false
	}
	c.choose(c.menu.step(by))
	return true
}

// MenuKey handles a key, if it means something else while the menu is open.
func (c *Completer) MenuKey(key keys.Key) bool {
	switch m := c.menu; key {
	case keys.Down, keys.Ctrl('N'):
		c.choose(m.step(1))
	case keys.Up, keys.Ctrl('P'):
		c.choose(m.step(-1))
	case keys.Right:
		c.choose(m.stepSideways(1))
	case keys.Left:
		c.choose(m.stepSideways(-1))
	case keys.PageDown:
		c.choose(m.turnPage(1))
	case keys.PageUp:
		c.choose(m.turnPage(-1))
	case keys.Esc, keys.Ctrl('G'):
		c.Buffer.Set(m.typed)
		c.Close()
	case keys.Enter, keys.LineFeed:
		c.Close()
		return m.selected != noSelection
	default:
		return false
	}
	return true
}

// Narrow fits an open menu to what has been typed since. It asks again, since
// only the source knows how candidates match.
func (c *Completer) Narrow() {
	old, state := c.menu, c.Buffer.State()
	if old == nil || state.Cursor < old.opened {
		c.Close()
		return
	}
	last, _ := utf8.DecodeLastRuneInString(state.Text[:state.Cursor])
	answered := c.ask(func(answer Completion) {
		sameWord := answer.Start == old.start || buffer.IsNamePart(last) && answer.Start < state.Cursor
		if c.Close(); sameWord && len(answer.Candidates) > 0 {
			c.menu = newMenu(answer, state)
			c.menu.opened = old.opened
		}
	})
	if !answered {
		c.Close()
		c.Jobs.DropAsked()
	}
}
