package keys

import (
	"strconv"
	"strings"
)

var (
	controlNames = map[Key]string{
		Enter: "Enter", Tab: "Tab", Esc: "Esc", Backspace: "Backspace", " ": "Space", "\x00": "Ctrl-Space", ShiftTab: "Shift-Tab",
	}
	// sequenceNames go by a sequence's last letter, or by its number if it ends in a tilde.
	sequenceNames = map[string]string{
		"A": "Up", "B": "Down", "C": "Right", "D": "Left", "H": "Home", "F": "End",
		"2": "Insert", "3": "Delete", "5": "PageUp", "6": "PageDown",
		"P": "F1", "Q": "F2", "R": "F3", "S": "F4", "15": "F5", "17": "F6",
		"18": "F7", "19": "F8", "20": "F9", "21": "F10", "23": "F11", "24": "F12",
	}
)

// Name returns what people call a key, such as "Ctrl-Left".
func (k Key) Name() string {
	if name, ok := controlNames[k]; ok {
		return name
	}
	if key, ok := k.Keypad(); ok {
		return "Keypad-" + string(key)
	}
	if key, ok := k.WithoutAlt(); ok {
		return "Alt-" + key.Name()
	}
	switch {
	case k.Printable():
		return string(k)
	case len(k) == 1:
		return "Ctrl-" + string(k[0]+'@')
	}
	if name, ok := sequenceName(strings.TrimPrefix(string(k), "\x1b[")); ok {
		return name
	}
	return strings.ReplaceAll(string(k), string(Esc), `\e`)
}

func sequenceName(sequence string) (name string, ok bool) {
	if sequence == "" {
		return "", false
	}
	last := len(sequence) - 1
	id, parameter, _ := strings.Cut(sequence[:last], ";")
	if sequence[last] != '~' {
		id = sequence[last:]
	}
	number, _ := strconv.Atoi(parameter)
	for _, modifier := range []struct {
		bit  int
		name string
	}{{control, "Ctrl-"}, {alt, "Alt-"}, {shift, "Shift-"}} {
		if max(number-1, 0)&modifier.bit != 0 {
			name += modifier.name
		}
	}
	base, ok := sequenceNames[id]
	return name + base, ok
}
