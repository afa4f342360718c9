// Package inputrc reads GNU Readline's settings file. Whatever it does not
// understand, it skips: the file is shared with other programs.
package inputrc

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/text/textfile"
)

const (
	maxFileSize = 1 << 20
	maxFiles    = 64 // in all, however they include one another
)

// Keymap names a set of bindings.
type Keymap int

// The keymaps.
const (
	Emacs Keymap = iota
	ViInsert
	ViCommand
)

// Bell is what happens when a key can do nothing.
type Bell int

// The values of bell-style.
const (
	Audible Bell = iota
	Visible
	Silent
)

// Settings is what a file asks for.
type Settings struct {
	Vi                 bool
	IgnoreCase         bool
	ShowAllIfAmbiguous bool
	Bell               Bell
	KeyTimeout         time.Duration // for the rest of a binding whose start means something too
	ShowMode           bool
	ModeStrings        [3]string // by Keymap
	Bindings           []Binding
}

// Binding ties the bytes of some keys to a command or, without one, to a macro.
type Binding struct {
	Keymap         Keymap
	Keys           string
	Command, Macro string
}

// Context is what $if can ask about.
type Context struct {
	Terminal     string
	Applications []string
}

// Load reads $INPUTRC, or else ~/.inputrc. Without a file it returns the defaults.
func Load(context Context) Settings {
	path := os.Getenv("INPUTRC")
	if path == "" {
		path = "~/.inputrc"
	}
	p := newParser(context)
	p.include(path)
	return p.settings
}

type parser struct {
	context  Context
	settings Settings
	keymap   Keymap
	prefix   string   // the keys that lead to the keymap, as for emacs-ctlx
	open     []string // the files being read, outermost first
	files    int      // how many have been read
}

func newParser(context Context) *parser {
	return &parser{context: context, settings: Settings{
		KeyTimeout:  500 * time.Millisecond,
		ModeStrings: [...]string{Emacs: "@", ViInsert: "(ins)", ViCommand: "(cmd)"},
	}}
}

func (p *parser) include(path string) {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		home, err := os.UserHomeDir()
		if err != nil {
			return
		}
		path = filepath.Join(home, rest)
	} else if len(p.open) > 0 && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(p.open[len(p.open)-1]), path)
	}
	if p.files++; p.files > maxFiles || slices.Contains(p.open, path) {
		return
	}
	p.open = append(p.open, path)
	p.parse(readText(path))
	p.open = p.open[:len(p.open)-1]
}

// readText returns as much of a regular file as can be read.
func readText(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, maxFileSize))
	text, _ := textfile.Decode(data)
	return textfile.UTF8(text)
}

func (p *parser) parse(text string) {
	var conditions []bool // of the open $ifs
	for _, line := range textfile.Lines(text) {
		line = strings.TrimSpace(line)
		word, rest := cutWord(line)
		switch word = strings.ToLower(word); {
		case word == "$if":
			conditions = append(conditions, p.holds(rest))
		case word == "$else" && len(conditions) > 0:
			conditions[len(conditions)-1] = !conditions[len(conditions)-1]
		case word == "$endif" && len(conditions) > 0:
			conditions = conditions[:len(conditions)-1]
		case slices.Contains(conditions, false):
		case word == "$include":
			p.include(rest)
		case word == "set":
			p.set(cutWord(rest))
		case line != "" && line[0] != '#' && line[0] != '$':
			p.bind(line)
		}
	}
}

func cutWord(text string) (word, rest string) {
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

func (p *parser) holds(condition string) bool {
	name, value, compares := strings.Cut(condition, "=")
	if !compares {
		name, _ = cutWord(name)
		return slices.ContainsFunc(p.context.Applications, func(application string) bool {
			return strings.EqualFold(application, name) || strings.EqualFold(application, condition)
		})
	}
	name, negated := strings.CutSuffix(name, "!")
	value, _ = cutWord(strings.TrimLeft(value, "= \t"))
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "mode", "editing-mode":
		mode := "emacs"
		if p.settings.Vi {
			mode = "vi"
		}
		return strings.EqualFold(value, mode) != negated
	case "term":
		family, _, _ := strings.Cut(p.context.Terminal, "-")
		return (strings.EqualFold(value, p.context.Terminal) || strings.EqualFold(value, family)) != negated
	}
	return false
}

func (p *parser) set(name, text string) {
	value, _ := cutWord(strings.ToLower(text))
	on := value == "on" || value == "1" || value == ""
	switch strings.ToLower(name) {
	case "editing-mode":
		if value == "vi" {
			p.settings.Vi, p.keymap, p.prefix = true, ViInsert, ""
		} else if value == "emacs" {
			p.settings.Vi, p.keymap, p.prefix = false, Emacs, ""
		}
	case "keymap":
		p.setKeymap(value)
	case "completion-ignore-case":
		p.settings.IgnoreCase = on
	case "show-all-if-ambiguous":
		p.settings.ShowAllIfAmbiguous = on
	case "bell-style":
		p.setBell(value)
	case "keyseq-timeout":
		if milliseconds, err := strconv.ParseUint(value, 10, 20); err == nil && milliseconds > 0 {
			p.settings.KeyTimeout = time.Duration(milliseconds) * time.Millisecond
		}
	case "show-mode-in-prompt":
		p.settings.ShowMode = on
	case "emacs-mode-string":
		p.settings.ModeStrings[Emacs] = stringValue(text)
	case "vi-ins-mode-string":
		p.settings.ModeStrings[ViInsert] = stringValue(text)
	case "vi-cmd-mode-string":
		p.settings.ModeStrings[ViCommand] = stringValue(text)
	}
}

func (p *parser) setKeymap(name string) {
	switch name {
	case "emacs", "emacs-standard":
		p.keymap, p.prefix = Emacs, ""
	case "emacs-meta":
		p.keymap, p.prefix = Emacs, "\x1b"
	case "emacs-ctlx":
		p.keymap, p.prefix = Emacs, "\x18"
	case "vi-insert":
		p.keymap, p.prefix = ViInsert, ""
	case "vi", "vi-command", "vi-move":
		p.keymap, p.prefix = ViCommand, ""
	}
}

func (p *parser) setBell(style string) {
	switch style {
	case "none", "off":
		p.settings.Bell = Silent
	case "visible":
		p.settings.Bell = Visible
	case "audible", "on":
		p.settings.Bell = Audible
	}
}
