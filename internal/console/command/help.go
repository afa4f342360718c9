package command

import (
	"fmt"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/assist/preview"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

const keysHelp = `Tab completes, F1 explains the name at the cursor, Alt-Enter opens a new line,
Ctrl-R searches the history, Ctrl-C stops and Ctrl-D leaves.`

// helpCommands are .help, .doc and .source.
type helpCommands struct{ helpConsole }

type helpConsole interface {
	Output
	Inspector
	Memory
	HasState() bool
	MayReach() error
}

func (c helpCommands) help(topic string) error {
	if topic == "keys" {
		c.Screen().ListKeys()
		return nil
	}
	if topic != "" && !c.HasState() {
		if _, found := c.Commands().Find(strings.TrimPrefix(topic, ".")); !found {
			return ErrNeedsState
		}
	}
	if topic == "settings" {
		c.listSettings()
		return nil
	}
	if command, found := c.Commands().Find(strings.TrimPrefix(topic, ".")); found && !command.Hidden() {
		c.Println(c.helpLine(command))
		return nil
	}
	if topic != "" {
		return c.doc(topic)
	}
	var lines []string
	group := ""
	for _, command := range c.Commands() {
		if command.Group == hostGroup && c.MayReach() != nil {
			continue
		}
		if command.Group != group {
			group = command.Group
			lines = append(lines, c.Palette().Paint(theme.Heading, group))
		}
		if !command.Hidden() {
			lines = append(lines, c.helpLine(command))
		}
	}
	c.Println(strings.Join(append(lines, keysHelp), "\n"))
	return nil
}

func (c helpCommands) helpLine(command Command) string {
	summary := display.Line(command.Summary)
	if short := c.Commands().aliasesOf(command.Name); len(short) > 0 {
		summary += " (." + strings.Join(short, ", .") + ")"
	}
	return strings.TrimRight(fmt.Sprintf("  %-23s %s", "."+command.Name+" "+command.Usage, summary), " ")
}

func (c helpCommands) listSettings() {
	lines := []string{c.Palette().Paint(theme.Heading, "Settings, as fields of prompt")}
	for _, s := range c.Settings() {
		lines = append(lines, fmt.Sprintf("  %-18s %-9s %s", s.Name, preview.Value(s.Get(), 9), s.Summary))
	}
	c.Println(strings.Join(lines, "\n"))
}

func (c helpCommands) doc(expression string) error {
	if expression == "" {
		return c.help("")
	}
	page, err := help.Doc(c.HelpScope(), expression, c.Screen().Traits().Width)
	if err == nil {
		c.Println(strings.TrimRight(page, "\n"))
	}
	return err
}

func (c helpCommands) source(expression string) error {
	if expression == "" {
		return errUsage
	}
	fn, err := help.Function(c.HelpScope(), expression)
	if err != nil {
		return err
	}
	definition, err := help.Source(c.HelpScope(), fn)
	if err != nil {
		return err
	}
	c.Note("-- %s:%d", fn.Proto.SourceName, definition.Line)
	c.Println(highlight.Paint(strings.TrimRight(definition.Text, "\n"), c.Palette()))
	return nil
}
