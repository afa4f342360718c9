// Package command holds the commands that are typed with a dot. table.go lists
// them. Each family has a file, which starts by naming the parts of the console
// that it uses; console.go declares those parts.
package command

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/input"
)

// A Command is one row of a Table.
type Command struct {
	Name, Usage, Summary string
	Group                string // its heading in .help
	Takes                Argument
	Runs                 Place
	run                  func(argument string) error
}

// A Place says where a command can run, and so whether it waits for a busy host.
type Place int

const (
	InState    Place = iota // in the console's state
	InAnyState              // in a pool it is about all of them, and needs none
	Anywhere                // without the host's state
)

// ErrNeedsState is how a command that was given no state asks to be run again in one.
var ErrNeedsState = errors.New("the command needs a state")

// hidden is the summary of a command that another one's summary explains.
const hidden = "-"

// Hidden reports whether .help and Tab leave the command out.
func (c Command) Hidden() bool { return c.Summary == hidden }

// A Table lists commands, in the order of .help.
type Table []Command

// NewTable returns the built-in commands and the added ones, which replace those
// of their names. With a nil Console they can be listed, but not run.
func NewTable(c Console, added []Added) Table {
	t := builtin(c)
	for _, a := range added {
		t = slices.DeleteFunc(t, func(old Command) bool { return old.Name == a.Name })
		t = append(t, a.bind(c))
	}
	return t
}

// Find returns the command with a name or an alias.
func (t Table) Find(name string) (Command, bool) {
	if c, found := t.named(name); found {
		return c, true
	}
	return t.named(aliases[name])
}

func (t Table) named(name string) (Command, bool) {
	if i := slices.IndexFunc(t, func(c Command) bool { return c.Name == name }); i >= 0 {
		return t[i], true
	}
	return Command{}, false
}

// aliasesOf returns the aliases that lead to a command, the shortest first.
func (t Table) aliasesOf(name string) (found []string) {
	for alias, target := range aliases {
		if target != name {
			continue
		}
		if _, taken := t.named(alias); !taken {
			found = append(found, alias)
		}
	}
	slices.SortFunc(found, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	return found
}

// ArgumentOf says what a command takes. With no command, the input is code.
func (t Table) ArgumentOf(name string) Argument {
	if name == "" {
		return Code
	}
	c, _ := t.Find(name)
	return c.Takes
}

// TakingCode names the commands whose argument may go on over lines. Every prompt
// asks, so the usual answer is kept, and the caller must not change it.
func TakingCode(added []Added) []string {
	if len(added) == 0 {
		return builtinTakingCode()
	}
	return NewTable(nil, added).takingCode()
}

var builtinTakingCode = sync.OnceValue(func() []string { return NewTable(nil, nil).takingCode() })

func (t Table) takingCode() (names []string) {
	for _, c := range t {
		if c.Takes == Code {
			names = append(append(names, c.Name), t.aliasesOf(c.Name)...)
		}
	}
	return names
}

// Run runs a command, and returns the lines that were pasted after a one-line one.
func (t Table) Run(typed input.Input) (rest string, err error) {
	c, found := t.Find(typed.Command)
	if !found {
		return "", t.unknown(typed.Command)
	}
	argument := typed.Text
	if c.Takes != Code {
		argument, rest, _ = strings.Cut(argument, "\n")
	}
	argument = strings.TrimSpace(argument)
	err = errUsage
	if c.Takes != Nothing || argument == "" {
		err = c.run(argument)
	}
	if err == errUsage {
		err = errors.New(strings.TrimSpace("usage: ." + c.Name + " " + c.Usage))
	}
	return rest, err
}

func (t Table) unknown(name string) error {
	var names []string
	for _, c := range t {
		names = append(names, c.Name)
	}
	nearest := cmp.Or(gdbWords[name], help.Nearest(name, names))
	if i := slices.IndexFunc(names, func(other string) bool { return strings.HasPrefix(other, name) }); nearest == "" && i >= 0 {
		nearest = names[i]
	}
	if nearest == "" {
		return fmt.Errorf("unknown command .%s (.help lists them)", name)
	}
	return fmt.Errorf("unknown command .%s (did you mean .%s?)", name, nearest)
}
