package vi

import (
	"strings"
	"unicode"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// shorthand returns the motion that an operator's capital stands for, or nothing.
func (c *Call) shorthand(capital keys.Key, motion string) string {
	if c.Key == capital {
		return motion
	}
	return ""
}

func (c *Call) substitute() {
	if c.Key == "S" {
		c.operate('c', "c")
	} else {
		c.operate('c', "l")
	}
}

// operate deletes, changes or yanks what a motion covers. Without one it reads it.
func (c *Call) operate(operator byte, motion string) {
	a, ok := c.covered(operator, motion)
	if !ok {
		c.Editor.Bell()
		return
	}
	text, start, end := c.Buffer.Text(), a.start, a.end
	if a.lines {
		start, end = buffer.LineStart(text, start), buffer.LineEnd(text, end)
		c.Kills.Save(text[start:end] + "\n")
	} else if start < end {
		c.Kills.Save(text[start:end])
	}
	switch {
	case operator == 'y':
		c.Buffer.MoveTo(a.start)
	case operator == 'c':
		if a.lines {
			start = buffer.IndentEnd(text, start)
		}
		c.Buffer.Replace(start, end, "")
		c.Mode.Keymap = inputrc.ViInsert
	case a.lines:
		if end < len(text) {
			end++
		} else {
			start = max(start-1, 0)
		}
		c.Buffer.Replace(start, end, "")
		c.Buffer.MoveTo(buffer.IndentEnd(c.Buffer.Text(), c.Buffer.Cursor()))
	default:
		c.Buffer.Replace(start, end, "")
	}
}

// put inserts the latest kill. One that ends in a line break is whole lines.
func (c *Call) put() {
	latest := c.Kills.Latest()
	if latest == "" {
		c.Editor.Bell()
		return
	}
	put := buffer.Copies(latest, c.times())
	text, at, before := c.Buffer.Text(), c.Buffer.Cursor(), c.Key == "P"
	lines, whole := strings.CutSuffix(put, "\n")
	switch {
	case whole && before:
		at = buffer.LineStart(text, at)
		c.Buffer.Replace(at, at, put)
		c.Buffer.MoveTo(buffer.IndentEnd(c.Buffer.Text(), at))
	case whole:
		at = buffer.LineEnd(text, at)
		c.Buffer.Replace(at, at, "\n"+lines)
		c.Buffer.MoveTo(buffer.IndentEnd(c.Buffer.Text(), at+1))
	default:
		if !before {
			c.Buffer.MoveTo(buffer.Right(text, at))
		}
		c.Buffer.Insert(put)
		c.Buffer.Backward()
	}
}

func (c *Call) openLine() {
	c.Mode.Keymap = inputrc.ViInsert
	if c.Key == "O" {
		c.Buffer.MoveTo(buffer.LineStart(c.Buffer.Text(), c.Buffer.Cursor()))
		c.Buffer.Insert("\n")
		c.Buffer.Backward()
	} else {
		c.Buffer.MoveTo(buffer.LineEnd(c.Buffer.Text(), c.Buffer.Cursor()))
		c.Buffer.Insert("\n")
	}
	c.Editor.IndentLine()
}

func (c *Call) replaceCharacters() {
	character, ok := c.Editor.ReadCharacter()
	if !ok {
		return
	}
	text, start := c.Buffer.Text(), c.Buffer.Cursor()
	end := start
	for range c.times() {
		if end == buffer.LineEnd(text, end) {
			c.Editor.Bell()
			return
		}
		end = glyph.Next(text, end)
	}
	c.Buffer.Replace(start, end, strings.Repeat(character, c.times()))
	c.Buffer.Backward()
}

// overwrite types over the text until another kind of key comes.
func (c *Call) overwrite() {
	c.Mode.Keymap = inputrc.ViInsert
	for {
		p, ok := c.Editor.ReadKey()
		if !ok {
			return
		}
		if !p.Key.Printable() {
			c.Editor.Unread(p)
			return
		}
		c.Buffer.Replace(c.Buffer.Cursor(), buffer.Right(c.Buffer.Text(), c.Buffer.Cursor()), string(p.Key))
	}
}

func (c *Call) swapCase() {
	start, end := c.Buffer.Cursor(), c.reach(buffer.Right)
	c.Buffer.Replace(start, end, buffer.MapLetters(c.Buffer.Text()[start:end], func(r rune) rune {
		if unicode.IsUpper(r) {
			return unicode.ToLower(r)
		}
		return unicode.ToUpper(r)
	}))
}

func (c *Call) join() {
	for range max(c.times()-1, 1) {
		text := c.Buffer.Text()
		end := buffer.LineEnd(text, c.Buffer.Cursor())
		if end == len(text) {
			return
		}
		c.Buffer.Replace(end, buffer.IndentEnd(text, end+1), " ")
		c.Buffer.Backward()
	}
}
