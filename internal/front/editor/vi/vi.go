// Package vi holds the commands of vi's command mode, and what they remember.
package vi

import (
	"cmp"
	"strconv"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/killring"
)

// MaxCount bounds a command's count.
const MaxCount = 9999

// An Editor is what a command may ask for besides the text.
type Editor interface {
	ReadKey() (keys.Press, bool)
	// ReadCharacter reports false for a key that calls the command off.
	ReadCharacter() (string, bool)
	Unread(...keys.Press)
	Replay([]keys.Press)
	// IndentLine gives a new line the indentation that it should have.
	IndentLine()
	Bell()
}

// Mode is the state of vi's keys.
type Mode struct {
	Keymap inputrc.Keymap // Emacs while they are not in use

	changing           bool // a command that the dot can repeat is under way
	change, lastChange change

	findKey, findCharacter string // the last f, F, t or T
	marks                  map[string]int
}

// change is a command as it was typed, up to the return to command mode.
type change struct {
	count int
	keys  []keys.Press
}

// Begin starts a new input, in insert mode or with the keys of Emacs.
func (m *Mode) Begin(enabled bool) {
	if *m = (Mode{lastChange: m.lastChange}); enabled {
		m.Keymap = inputrc.ViInsert
	}
}

// Commanding reports whether this is command mode.
func (m *Mode) Commanding() bool { return m.Keymap == inputrc.ViCommand }

// Typing reports whether text is being typed for a command, with which it is undone.
func (m *Mode) Typing() bool { return m.Keymap == inputrc.ViInsert && m.changing }

// Record notes a key for the dot.
func (m *Mode) Record(p keys.Press) {
	if m.changing {
		m.change.keys = append(m.change.keys, p.Untimed())
	}
}

// Forget takes back the last presses that were recorded.
func (m *Mode) Forget(presses int) {
	if m.changing {
		m.change.keys = m.change.keys[:max(len(m.change.keys)-presses, 0)]
	}
}

// Settle follows every command: in command mode the cursor rests on a character.
func (m *Mode) Settle(b *buffer.Buffer, changed bool) {
	if !m.Commanding() {
		return
	}
	if text, cursor := b.Text(), b.Cursor(); cursor == buffer.LineEnd(text, cursor) {
		b.MoveTo(buffer.Left(text, cursor))
	}
	if m.changing && changed {
		m.lastChange = m.change
	}
	m.changing = false
}

// A Call is one run of a command.
type Call struct {
	Mode   *Mode
	Buffer *buffer.Buffer
	Kills  *killring.Ring
	Editor Editor
	Key    keys.Key // the last that asked for it
	Count  int      // or zero
}

func (c *Call) times() int { return max(c.Count, 1) }

func (c *Call) reach(motion buffer.Motion) int { return c.Buffer.Reach(motion, c.times()) }

// Commands returns them all, under GNU Readline's names where it has one.
func Commands() map[string]func(*Call) {
	return map[string]func(*Call){
		"vi-movement-mode": (*Call).commandMode,
		"vi-redo":          (*Call).repeat,
		"vi-set-mark":      (*Call).setMark,
		"vi-yank-to":       func(c *Call) { c.operate('y', c.shorthand("Y", "y")) },

		"vi-motion":           func(c *Call) { c.move(string(c.Key)) },
		"vi-forward-word":     moving("w"),
		"vi-forward-bigword":  moving("W"),
		"vi-backward-word":    moving("b"),
		"vi-backward-bigword": moving("B"),
		"vi-end-word":         moving("e"),
		"vi-end-bigword":      moving("E"),
		"vi-first-print":      moving("^"),
		"vi-column":           moving("|"),
		"vi-match":            moving("%"),
		"vi-goto-mark":        moving("`"),

		"vi-insertion-mode": inserting(func(_ string, position int) int { return position }),
		"vi-insert-beg":     inserting(buffer.IndentEnd),
		"vi-append-mode":    inserting(buffer.Right),
		"vi-append-eol":     inserting(buffer.LineEnd),
		"vi-open-line":      repeatable((*Call).openLine),
		"vi-delete":         repeatable(func(c *Call) { c.operate('d', "l") }),
		"vi-rubout":         repeatable(func(c *Call) { c.operate('d', "h") }),
		"vi-subst":          repeatable((*Call).substitute),
		"vi-delete-to":      repeatable(func(c *Call) { c.operate('d', c.shorthand("D", "$")) }),
		"vi-change-to":      repeatable(func(c *Call) { c.operate('c', c.shorthand("C", "$")) }),
		"vi-put":            repeatable((*Call).put),
		"vi-change-char":    repeatable((*Call).replaceCharacters),
		"vi-replace":        repeatable((*Call).overwrite),
		"vi-change-case":    repeatable((*Call).swapCase),
		"vi-join":           repeatable((*Call).join),
	}
}

func moving(key string) func(*Call) { return func(c *Call) { c.move(key) } }

// repeatable records a command's keys for the dot.
func repeatable(run func(*Call)) func(*Call) {
	return func(c *Call) {
		c.Mode.changing, c.Mode.change = true, change{c.Count, []keys.Press{{Key: c.Key}}}
		run(c)
	}
}

func inserting(motion buffer.Motion) func(*Call) {
	return repeatable(func(c *Call) {
		c.Buffer.MoveTo(c.Buffer.Reach(motion, 1))
		c.Mode.Keymap = inputrc.ViInsert
	})
}

func (c *Call) commandMode() {
	c.Mode.Keymap = inputrc.ViCommand
	c.Buffer.MoveTo(c.Buffer.Reach(buffer.Left, 1))
}

func (c *Call) repeat() {
	var digits []keys.Press
	if count := cmp.Or(c.Count, c.Mode.lastChange.count); count > 0 {
		for _, digit := range strconv.Itoa(count) {
			digits = append(digits, keys.Press{Key: keys.Key(digit)})
		}
	}
	c.Editor.Replay(append(digits, c.Mode.lastChange.keys...))
}

func (c *Call) setMark() {
	if name, ok := c.Editor.ReadCharacter(); ok {
		if c.Mode.marks == nil {
			c.Mode.marks = map[string]int{}
		}
		c.Mode.marks[name] = c.Buffer.Cursor()
	}
}
