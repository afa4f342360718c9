// Package keymap says which keys stand for which command, by the command's name.
package keymap

import (
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// A Binding is a command's name or, without one, keys to replay.
type Binding struct {
	Command string
	Macro   []keys.Key
}

// A Map binds sequences of keys, joined.
type Map struct {
	bindings map[keys.Key]Binding
	prefixes map[keys.Key]bool // sequences that a longer one starts with
}

// New returns a mode's usual keys, with the user's laid over them.
func New(mode inputrc.Keymap, custom []inputrc.Binding) *Map {
	m := &Map{bindings: make(map[keys.Key]Binding, 128), prefixes: map[keys.Key]bool{}}
	for _, table := range defaults(mode) {
		for name, all := range table {
			for _, sequence := range all {
				m.bind(string(sequence), Binding{Command: name})
			}
		}
	}
	for _, b := range custom {
		if b.Keymap == mode {
			m.bind(b.Keys, Binding{b.Command, keys.Split(b.Macro)})
		}
	}
	return m
}

func (m *Map) bind(spelling string, b Binding) {
	var sequence keys.Key
	for _, key := range keys.Split(spelling) {
		if sequence != "" {
			m.prefixes[sequence] = true
		}
		sequence += key
	}
	m.bindings[sequence] = b
}

// Lookup returns what a sequence is bound to.
func (m *Map) Lookup(sequence keys.Key) (Binding, bool) {
	b, bound := m.bindings[sequence]
	return b, bound
}

// IsPrefix reports whether a longer binding starts with sequence.
func (m *Map) IsPrefix(sequence keys.Key) bool { return m.prefixes[sequence] }

// Uses reports whether a key is bound, or starts a binding.
func (m *Map) Uses(key keys.Key) bool {
	_, bound := m.bindings[key]
	return bound || m.prefixes[key]
}

// All returns the bindings, in the order of their bytes.
func (m *Map) All() iter.Seq2[keys.Key, Binding] {
	return func(yield func(keys.Key, Binding) bool) {
		for _, sequence := range slices.Sorted(maps.Keys(m.bindings)) {
			if !yield(sequence, m.bindings[sequence]) {
				return
			}
		}
	}
}

// KeyNames returns the names of the keys of each command, and of each macro in quotes.
func (m *Map) KeyNames() map[string][]string {
	names := map[string][]string{}
	for sequence, b := range m.All() {
		var pressed, macro []string
		for _, key := range keys.Split(string(sequence)) {
			pressed = append(pressed, key.Name())
		}
		for _, key := range b.Macro {
			macro = append(macro, string(key))
		}
		if len(macro) > 0 {
			b.Command = strings.ReplaceAll(strconv.Quote(strings.Join(macro, "")), "\\x1b", "\\e")
		}
		if b.Command != "" {
			names[b.Command] = append(names[b.Command], strings.Join(pressed, " "))
		}
	}
	return names
}
