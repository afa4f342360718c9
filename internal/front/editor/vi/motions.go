package vi

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// target is where a motion leads, and what an operator takes of the way there.
type target struct {
	position  int
	inclusive bool // the character at the far end too
	lines     bool // whole lines
}

// area is what an operator works on.
type area struct {
	start, end int
	lines      bool
}

func (c *Call) move(key string) {
	if to, ok := c.motion(key); ok {
		c.Buffer.MoveTo(to.position)
	} else {
		c.Editor.Bell()
	}
}

// words returns the words of a motion or object: capitals mean those between spaces.
func words(key string) buffer.Class {
	if key == strings.ToUpper(key) {
		return buffer.Unspaced
	}
	return buffer.NameOrSymbols
}

func (c *Call) motion(key string) (target, bool) {
	text, cursor := c.Buffer.Text(), c.Buffer.Cursor()
	start := buffer.LineStart(text, cursor)
	switch key {
	case "h", "\b", "\x7f":
		return target{position: c.reach(buffer.Left)}, true
	case "l", " ":
		return target{position: c.reach(buffer.Right)}, true
	case "w", "W":
		return target{position: c.reach(words(key).Next)}, true
	case "b", "B":
		return target{position: c.reach(words(key).Start)}, true
	case "e", "E":
		return target{position: c.reach(words(key).Last), inclusive: true}, true
	case "0":
		return target{position: start}, true
	case "^":
		return target{position: buffer.IndentEnd(text, cursor)}, true
	case "$":
		return target{position: buffer.LineEnd(text, cursor)}, true
	case "|":
		return target{position: start + glyph.Fit(text[start:buffer.LineEnd(text, cursor)], c.times()-1)}, true
	case "%":
		partner := buffer.Partner(text, cursor)
		return target{position: partner, inclusive: true}, partner != cursor
	case "f", "F", "t", "T":
		character, ok := c.Editor.ReadCharacter()
		if !ok {
			return target{}, false
		}
		c.Mode.findKey, c.Mode.findCharacter = key, character
		return c.find(false, false)
	case "`":
		name, _ := c.Editor.ReadCharacter()
		position, set := c.Mode.marks[name]
		return target{position: min(position, len(text))}, set
	case ";", ",":
		return c.find(true, key == ",")
	}
	return c.lineMotion(key)
}

func (c *Call) lineMotion(key string) (target, bool) {
	text := c.Buffer.Text()
	line, last := strings.Count(text[:c.Buffer.Cursor()], "\n"), strings.Count(text, "\n")
	switch key {
	case "j":
		line += c.times()
	case "k":
		line -= c.times()
	case "_":
		line = min(line+c.times()-1, last)
	case "G":
		if line = last; c.Count > 0 {
			line = min(c.Count-1, last)
		}
	case "g":
		if second, _ := c.Editor.ReadCharacter(); second != "g" {
			return target{}, false
		}
		line = min(c.times()-1, last)
	default:
		return target{}, false
	}
	if line < 0 || line > last {
		return target{}, false
	}
	position := 0
	for range line {
		position = buffer.LineEnd(text, position) + 1
	}
	return target{position: buffer.IndentEnd(text, position), lines: true}, true
}

// find looks along the line for the character of the last f, F, t or T.
func (c *Call) find(again, reversed bool) (target, bool) {
	key, text, cursor := c.Mode.findKey, c.Buffer.Text(), c.Buffer.Cursor()
	if key == "" {
		return target{}, false
	}
	defer c.Buffer.MoveTo(cursor)
	backward, short := (key == "F" || key == "T") != reversed, key == "t" || key == "T"
	onward, back := buffer.Right, buffer.Left
	if backward {
		onward, back = back, onward
	}
	if again && short { // or it would find the neighbour that it stopped at
		c.Buffer.MoveTo(onward(text, cursor))
	}
	for range c.times() {
		if !c.Buffer.Find(c.Mode.findCharacter, backward) {
			return target{}, false
		}
	}
	found := c.Buffer.Cursor()
	sameLine := buffer.LineStart(text, found) == buffer.LineStart(text, cursor)
	if short {
		found = back(text, found)
	}
	return target{position: found, inclusive: !backward}, sameLine
}

// covered returns what an operator covers, reading the motion if key is empty.
func (c *Call) covered(operator byte, key string) (area, bool) {
	if key == "" {
		key = c.readMotion()
	}
	text, cursor := c.Buffer.Text(), c.Buffer.Cursor()
	word := key == "w" || key == "W"
	switch {
	case key == "i" || key == "a":
		return c.object(key == "a")
	case key == string(operator):
		key = "_"
	case word && operator == 'c' && words(key).At(text, cursor) != 0:
		return area{start: cursor, end: c.reach(words(key).End)}, true // the space after it stays
	}
	to, ok := c.motion(key)
	a := area{start: min(cursor, to.position), end: max(cursor, to.position), lines: to.lines}
	if to.inclusive {
		a.end = buffer.Right(text, a.end)
	}
	if lineStart := buffer.LineStart(text, a.end); word && lineStart > cursor && a.end == buffer.IndentEnd(text, a.end) {
		a.end = lineStart - 1 // a line's last word does not take the break along
	}
	return a, ok
}

// readMotion reads a motion's key. A count before it multiplies the operator's.
func (c *Call) readMotion() string {
	for count := 0; ; {
		key, ok := c.Editor.ReadCharacter()
		if !ok {
			return ""
		}
		if key[0] < '0' || key[0] > '9' || key == "0" && count == 0 {
			if count > 0 {
				c.Count = min(c.times()*count, MaxCount)
			}
			return key
		}
		count = min(count*10+int(key[0]-'0'), MaxCount)
	}
}

// object reads the rest of a text object, such as iw or a(.
func (c *Call) object(around bool) (area, bool) {
	key, ok := c.Editor.ReadCharacter()
	if !ok {
		return area{}, false
	}
	text, cursor := c.Buffer.Text(), c.Buffer.Cursor()
	if key == "w" || key == "W" {
		start, end := words(key).Run(text, cursor)
		if after := len(text) - len(strings.TrimLeft(text[end:], buffer.Blanks)); around && after > end {
			end = after
		} else if around {
			start = len(strings.TrimRight(text[:start], buffer.Blanks))
		}
		return area{start: start, end: end}, true
	}
	key = strings.NewReplacer("b", "(", "B", "{").Replace(key)
	opener, closer, found := buffer.Enclosing(text, cursor, key[0])
	if !found || !strings.Contains("()[]{}\"'`", key) {
		return area{}, false
	}
	if around {
		return area{start: opener, end: closer + 1}, true
	}
	return area{start: opener + 1, end: closer}, true
}
