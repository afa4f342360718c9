package editor

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/glyph"
)

// viTarget is where a motion leads, and what an operator takes of the way there.
type viTarget struct {
	position  int
	inclusive bool // the character at the far end too
	lines     bool // whole lines
}

// viRange is what an operator works on.
type viRange struct {
	start, end int
	lines      bool
}

func (s *session) viMove(key string) {
	if target, ok := s.viMotion(key); ok {
		s.buffer.MoveTo(target.position)
	} else {
		s.bell()
	}
}

// viWords returns the words of a motion or object: capitals mean those between spaces.
func viWords(key string) buffer.Class {
	if key == strings.ToUpper(key) {
		return buffer.Unspaced
	}
	return buffer.NameOrSymbols
}

func (s *session) viMotion(key string) (viTarget, bool) {
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	start := buffer.LineStart(text, cursor)
	switch key {
	case "h", "\b", "\x7f":
		return viTarget{position: s.reach(buffer.Left)}, true
	case "l", " ":
		return viTarget{position: s.reach(buffer.Right)}, true
	case "w", "W":
		return viTarget{position: s.reach(viWords(key).Next)}, true
	case "b", "B":
		return viTarget{position: s.reach(viWords(key).Start)}, true
	case "e", "E":
		return viTarget{position: s.reach(viWords(key).Last), inclusive: true}, true
	case "0":
		return viTarget{position: start}, true
	case "^":
		return viTarget{position: buffer.IndentEnd(text, cursor)}, true
	case "$":
		return viTarget{position: buffer.LineEnd(text, cursor)}, true
	case "|":
		return viTarget{position: start + glyph.Fit(text[start:buffer.LineEnd(text, cursor)], s.times()-1)}, true
	case "%":
		partner := buffer.Partner(text, cursor)
		return viTarget{position: partner, inclusive: true}, partner != cursor
	case "f", "F", "t", "T":
		character, ok := s.readCharacter()
		if !ok {
			return viTarget{}, false
		}
		s.vi.findKey, s.vi.findCharacter = key, character
		return s.viFind(false, false)
	case ";", ",":
		return s.viFind(true, key == ",")
	}
	return s.viLineMotion(key)
}

func (s *session) viLineMotion(key string) (viTarget, bool) {
	text := s.buffer.Text()
	line, last := strings.Count(text[:s.buffer.Cursor()], "\n"), strings.Count(text, "\n")
	switch key {
	case "j":
		line += s.times()
	case "k":
		line -= s.times()
	case "_":
		line = min(line+s.times()-1, last)
	case "G":
		if line = last; s.count > 0 {
			line = min(s.count-1, last)
		}
	case "g":
		if second, _ := s.readCharacter(); second != "g" {
			return viTarget{}, false
		}
		line = min(s.times()-1, last)
	default:
		return viTarget{}, false
	}
	if line < 0 || line > last {
		return viTarget{}, false
	}
	position := 0
	for range line {
		position = buffer.LineEnd(text, position) + 1
	}
	return viTarget{position: buffer.IndentEnd(text, position), lines: true}, true
}

// viFind looks along the line for the character of the last f, F, t or T.
func (s *session) viFind(again, reversed bool) (viTarget, bool) {
	key, text, cursor := s.vi.findKey, s.buffer.Text(), s.buffer.Cursor()
	if key == "" {
		return viTarget{}, false
	}
	defer s.buffer.MoveTo(cursor)
	backward, short := (key == "F" || key == "T") != reversed, key == "t" || key == "T"
	onward, back := buffer.Right, buffer.Left
	if backward {
		onward, back = back, onward
	}
	if again && short { // or it would find the neighbour that it stopped at
		s.buffer.MoveTo(onward(text, cursor))
	}
	for range s.times() {
		if !s.buffer.Find(s.vi.findCharacter, backward) {
			return viTarget{}, false
		}
	}
	found := s.buffer.Cursor()
	sameLine := buffer.LineStart(text, found) == buffer.LineStart(text, cursor)
	if short {
		found = back(text, found)
	}
	return viTarget{position: found, inclusive: !backward}, sameLine
}

// viArea returns what an operator covers, reading the motion if key is empty.
func (s *session) viArea(operator byte, key string) (viRange, bool) {
	if key == "" {
		key = s.viReadMotion()
	}
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	word := key == "w" || key == "W"
	switch {
	case key == "i" || key == "a":
		return s.viObject(key == "a")
	case key == string(operator):
		key = "_"
	case word && operator == 'c' && viWords(key).At(text, cursor) != 0:
		return viRange{start: cursor, end: s.reach(viWords(key).End)}, true // the space after it stays
	}
	target, ok := s.viMotion(key)
	area := viRange{start: min(cursor, target.position), end: max(cursor, target.position), lines: target.lines}
	if target.inclusive {
		area.end = buffer.Right(text, area.end)
	}
	if lineStart := buffer.LineStart(text, area.end); word && lineStart > cursor && area.end == buffer.IndentEnd(text, area.end) {
		area.end = lineStart - 1 // a line's last word does not take the break along
	}
	return area, ok
}

// viReadMotion reads a motion's key. A count before it multiplies the operator's.
func (s *session) viReadMotion() string {
	for count := 0; ; {
		key, ok := s.readCharacter()
		if !ok {
			return ""
		}
		if !isDigit(key[0]) || key == "0" && count == 0 {
			if count > 0 {
				s.count = min(s.times()*count, maxCount)
			}
			return key
		}
		count = min(count*10+int(key[0]-'0'), maxCount)
	}
}

// viObject reads the rest of a text object, such as iw or a(.
func (s *session) viObject(around bool) (viRange, bool) {
	key, ok := s.readCharacter()
	if !ok {
		return viRange{}, false
	}
	text, cursor := s.buffer.Text(), s.buffer.Cursor()
	if key == "w" || key == "W" {
		start, end := viWords(key).Run(text, cursor)
		if after := len(text) - len(strings.TrimLeft(text[end:], buffer.Blanks)); around && after > end {
			end = after
		} else if around {
			start = len(strings.TrimRight(text[:start], buffer.Blanks))
		}
		return viRange{start: start, end: end}, true
	}
	key = strings.NewReplacer("b", "(", "B", "{").Replace(key)
	opener, closer, found := buffer.Enclosing(text, cursor, key[0])
	if !found || !strings.Contains("()[]{}\"'`", key) {
		return viRange{}, false
	}
	if around {
		return viRange{start: opener, end: closer + 1}, true
	}
	return viRange{start: opener + 1, end: closer}, true
}
