package inputrc

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// A variable is one of readline's, with the value that it starts with there.
type variable struct {
	initial string
	// apply is nil if the variable means nothing here. It can still be tested.
	apply func(p *parser, value string) error
}

func (v variable) isBoolean() bool { return v.initial == "on" || v.initial == "off" }

func variables() map[string]variable {
	flag := func(initial string, field func(*Settings) *bool) variable {
		return variable{initial, func(p *parser, value string) error {
			*field(&p.settings) = value == "on"
			return nil
		}}
	}
	text := func(initial string, field func(*Settings) *string) variable {
		return variable{initial, func(p *parser, value string) error {
			*field(&p.settings) = unescape(value)
			return nil
		}}
	}
	all := map[string]variable{
		"editing-mode":   {"emacs", (*parser).setEditingMode},
		"keymap":         {"emacs", (*parser).setKeymap},
		"bell-style":     {"audible", (*parser).setBell},
		"keyseq-timeout": {"500", (*parser).setKeyTimeout},
		"history-size":   {"-1", (*parser).setHistorySize},
		"comment-begin":  {"#", (*parser).setComment},

		"completion-ignore-case":       flag("off", func(s *Settings) *bool { return &s.IgnoreCase }),
		"disable-completion":           flag("off", func(s *Settings) *bool { return &s.DisableCompletion }),
		"echo-control-characters":      flag("on", func(s *Settings) *bool { return &s.EchoInterrupt }),
		"enable-bracketed-paste":       flag("on", func(s *Settings) *bool { return &s.BracketedPaste }),
		"history-preserve-point":       flag("off", func(s *Settings) *bool { return &s.PreservePoint }),
		"menu-complete-display-prefix": flag("off", func(s *Settings) *bool { return &s.MenuShowsPrefix }),
		"show-all-if-ambiguous":        flag("off", func(s *Settings) *bool { return &s.ShowAllIfAmbiguous }),
		"show-mode-in-prompt":          flag("off", func(s *Settings) *bool { return &s.ShowMode }),

		"emacs-mode-string":   text("@", func(s *Settings) *string { return &s.ModeStrings[Emacs] }),
		"vi-ins-mode-string":  text("(ins)", func(s *Settings) *string { return &s.ModeStrings[ViInsert] }),
		"vi-cmd-mode-string":  text("(cmd)", func(s *Settings) *string { return &s.ModeStrings[ViCommand] }),
		"isearch-terminators": text(`\e\C-j`, func(s *Settings) *string { return &s.SearchTerminators }),
	}
	for initial, names := range map[string]string{
		"on": `bind-tty-special-chars enable-active-region enable-meta-key input-meta mark-directories
			match-hidden-files meta-flag output-meta page-completions prefer-visible-bell`,
		"off": `blink-matching-paren byte-oriented colored-completion-prefix colored-stats completion-map-case
			convert-meta enable-keypad expand-tilde horizontal-scroll-mode mark-modified-lines
			mark-symlinked-directories print-completions-horizontally revert-all-at-newline
			show-all-if-unmodified skip-completed-text visible-stats`,
		"":    "active-region-start-color active-region-end-color",
		"-1":  "completion-display-width",
		"0":   "completion-prefix-display-length",
		"100": "completion-query-items",
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = variable{initial: initial}
		}
	}
	return all
}

// set reads what follows the word "set".
func (p *parser) set(line string) error {
	name, text := cutWord(line)
	name = strings.ToLower(name)
	v, known := p.variables[name]
	if !known {
		return errors.New("no such variable")
	}
	value, problem := unquoted(text), error(nil)
	if v.isBoolean() {
		value, problem = onOrOff(text)
	}
	if v.apply != nil {
		if err := v.apply(p, value); err != nil {
			return err
		}
	} else if value != v.initial {
		problem = errors.New("it has no effect here")
	}
	p.values[name] = value
	return problem
}

// value returns what a variable holds, as $if sees it.
func (p *parser) value(name string) (value string, known bool) {
	switch {
	case name == "keymap":
		return p.keymapName(), true
	case name == "editing-mode" && p.settings.Vi:
		return "vi", true
	case name == "editing-mode":
		return "emacs", true
	case name == "bell-style":
		return [...]string{Audible: "audible", Visible: "visible", Silent: "none"}[p.settings.Bell], true
	case name == "keyseq-timeout":
		return strconv.FormatInt(p.settings.KeyTimeout.Milliseconds(), 10), true
	case name == "history-size":
		return strconv.Itoa(p.settings.HistorySize), true
	}
	v, known := p.variables[name]
	return cmp.Or(p.values[name], v.initial), known
}

// unquoted returns a value without its optional quotes. Its escapes stay.
func unquoted(text string) string {
	if strings.HasPrefix(text, `"`) {
		if value, _, ok := cutQuoted(text); ok {
			return value
		}
	}
	return text
}

// keyword returns the word that a value starts with, in small letters.
func keyword(value string) string {
	word, _ := cutWord(value)
	return strings.ToLower(word)
}

func onOrOff(text string) (string, error) {
	switch keyword(text) {
	case "on", "1", "":
		return "on", nil
	case "off", "0":
		return "off", nil
	}
	return "off", errors.New("anything but on or 1, without quotes, means off")
}

func (p *parser) setEditingMode(value string) error {
	switch keyword(value) {
	case "vi":
		p.settings.Vi, p.target = true, target{keymap: ViInsert}
	case "emacs":
		p.settings.Vi, p.target = false, target{keymap: Emacs}
	default:
		return errors.New("the mode is emacs or vi")
	}
	return nil
}

// A target is where bindings go: a keymap, or the part of it behind some keys.
type target struct {
	keymap Keymap
	prefix string
}

var targets = [...]struct {
	name string
	target
}{
	{"emacs", target{Emacs, ""}}, {"emacs-standard", target{Emacs, ""}},
	{"emacs-meta", target{Emacs, "\x1b"}}, {"emacs-ctlx", target{Emacs, "\x18"}},
	{"vi", target{ViCommand, ""}}, {"vi-command", target{ViCommand, ""}}, {"vi-move", target{ViCommand, ""}},
	{"vi-insert", target{ViInsert, ""}},
}

func (p *parser) setKeymap(value string) error {
	for _, t := range targets {
		if t.name == keyword(value) {
			p.target = t.target
			return nil
		}
	}
	return errors.New("no such keymap")
}

func (p *parser) keymapName() string {
	for _, t := range targets {
		if t.target == p.target {
			return t.name
		}
	}
	return ""
}

func (p *parser) setBell(value string) error {
	switch keyword(value) {
	case "none", "off":
		p.settings.Bell = Silent
	case "visible":
		p.settings.Bell = Visible
	case "audible", "on", "":
		p.settings.Bell = Audible
	default:
		return errors.New("the style is audible, visible or none")
	}
	return nil
}

func (p *parser) setKeyTimeout(value string) error {
	milliseconds, _ := strconv.ParseInt(keyword(value), 10, 32) // what is no number is no limit
	p.settings.KeyTimeout = time.Duration(max(milliseconds, 0)) * time.Millisecond
	return nil
}

func (p *parser) setHistorySize(value string) error {
	size, err := strconv.Atoi(keyword(value))
	if err != nil {
		size = 500
	}
	p.settings.HistorySize = size
	return nil
}

// setComment refuses a shell's "#", behind which the line would run after all.
func (p *parser) setComment(value string) error {
	if !strings.HasPrefix(value, p.context.Comment) {
		return fmt.Errorf("a comment starts with %s here", p.context.Comment)
	}
	p.settings.Comment = value
	return nil
}
