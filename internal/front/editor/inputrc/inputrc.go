// Package inputrc reads GNU Readline's settings file. Whatever it cannot use, it
// notes and skips: the file is shared with other programs.
package inputrc

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gluap-lua/gluap/internal/text/textfile"
)

const (
	systemFile = "/etc/inputrc"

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
	Vi             bool
	Bell           Bell
	KeyTimeout     time.Duration // for the rest of a binding whose start means something too; zero is no limit
	BracketedPaste bool
	EchoInterrupt  bool   // Ctrl-C leaves ^C behind
	Comment        string // what insert-comment inserts
	ShowMode       bool
	ModeStrings    [3]string // by Keymap

	DisableCompletion  bool
	IgnoreCase         bool
	ShowAllIfAmbiguous bool
	MenuShowsPrefix    bool // menu-complete starts with the common prefix, not a candidate

	HistorySize       int    // negative for no limit
	PreservePoint     bool   // the cursor keeps its place in a recalled entry
	SearchTerminators string // keys that end a search and do nothing else

	Bindings []Binding

	File    string // the one that was read first, if any
	Skipped []Skipped
}

// Binding ties the bytes of some keys to a command or, without one, to a macro.
type Binding struct {
	Keymap         Keymap
	Keys           string
	Command, Macro string
}

// Skipped is a line that does not do what it says.
type Skipped struct {
	File         string
	Line         int // 0 if the whole file is meant
	Text, Reason string
}

// Context describes the program that a file is read for.
type Context struct {
	Terminal     string
	Applications []string
	Comment      string // what a comment starts with in the language being typed
	IsCommand    func(name string) bool
}

// Load reads $INPUTRC or, if that is not set, the first of ~/.inputrc and
// /etc/inputrc that it can. Without a file it returns the defaults.
func Load(context Context) Settings { return load(context, systemFile) }

func load(context Context, fallback string) Settings {
	p := newParser(context)
	if path := os.Getenv("INPUTRC"); path != "" {
		if err := p.include(path); err != nil {
			p.settings.Skipped = append(p.settings.Skipped, Skipped{File: path, Reason: err.Error()})
		}
	} else if p.include("~/.inputrc") != nil {
		_ = p.include(fallback) // many systems have none
	}
	return p.settings
}

type parser struct {
	context   Context
	settings  Settings
	variables map[string]variable
	values    map[string]string // of the variables that have been set
	target    target
	open      []string // the files being read, outermost first
	files     int      // how many have been read
}

func newParser(context Context) *parser {
	p := &parser{context: context, variables: variables(), values: map[string]string{}}
	p.settings.Comment = context.Comment
	for _, v := range p.variables {
		if v.apply != nil {
			_ = v.apply(p, v.initial) // only a comment can be refused, and that is set above
		}
	}
	return p
}

func (p *parser) include(path string) error {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		home, err := os.UserHomeDir()
		if err != nil {
			return err
		}
		path = filepath.Join(home, rest)
	} else if len(p.open) > 0 && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(p.open[len(p.open)-1]), path)
	}
	if slices.Contains(p.open, path) {
		return errors.New("the file includes itself")
	}
	if p.files++; p.files > maxFiles {
		return errors.New("too many files are included")
	}
	text, err := readText(path)
	if problem, ok := errors.AsType[*fs.PathError](err); ok {
		err = problem.Err
	}
	if text == "" && err != nil {
		return err
	}
	if len(p.open) == 0 {
		p.settings.File = path
	}
	p.open = append(p.open, path)
	p.parse(path, text)
	p.open = p.open[:len(p.open)-1]
	return nil
}

// readText returns as much of a file as can be read. A device or a pipe, which
// might never end, counts as empty.
func readText(path string) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() && !info.IsDir() {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize))
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	return textfile.UTF8(text), err
}

func (p *parser) parse(file, text string) {
	var conditions []bool // of the open $ifs
	for i, line := range textfile.Lines(text) {
		line = strings.TrimSpace(line)
		word, rest := cutWord(line)
		if word == "$" {
			word, rest = cutWord("$" + rest)
		}
		var err error
		skipping := slices.Contains(conditions, false)
		switch word = strings.ToLower(word); {
		case word == "$if":
			holds := false
			if !skipping {
				holds, err = p.holds(rest)
			}
			conditions = append(conditions, holds)
		case (word == "$else" || word == "$endif") && len(conditions) == 0:
			err = errors.New("no $if is open")
		case word == "$else":
			conditions[len(conditions)-1] = !conditions[len(conditions)-1]
		case word == "$endif":
			conditions = conditions[:len(conditions)-1]
		case skipping || line == "" || line[0] == '#':
		case word == "$include":
			err = p.include(unquoted(rest))
		case line[0] == '$':
			err = errors.New("no such directive")
		case word == "set":
			err = p.set(rest)
		default:
			err = p.bind(line)
		}
		if err != nil {
			p.settings.Skipped = append(p.settings.Skipped, Skipped{file, i + 1, line, err.Error()})
		}
	}
}

func cutWord(text string) (word, rest string) {
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}
