package console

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

func (t *turn) helpCommand(topic string) error {
	if topic == "settings" {
		t.listSettings()
		return nil
	}
	if command, found := t.findCommand(strings.TrimPrefix(topic, ".")); found && command.summary != hidden {
		t.println(command.helpLine())
		return nil
	}
	if topic != "" {
		return t.docCommand(topic)
	}
	var lines []string
	group := ""
	for _, command := range t.commands {
		if command.group != group {
			group = command.group
			lines = append(lines, t.colors.out.Paint(theme.Heading, group))
		}
		if command.summary != hidden {
			lines = append(lines, command.helpLine())
		}
	}
	t.println(strings.Join(append(lines, keysHelp), "\n"))
	return nil
}

func (c command) helpLine() string {
	return strings.TrimRight(fmt.Sprintf("  %-23s %s", "."+c.name+" "+c.usage, display.Line(c.summary)), " ")
}

func (t *turn) listSettings() {
	lines := []string{t.colors.out.Paint(theme.Heading, "Settings, as fields of prompt")}
	for _, s := range t.settingsTable(t.L) {
		lines = append(lines, fmt.Sprintf("  %-18s %-9s %s", s.Name, preview.Value(s.Get(), 9), s.Summary))
	}
	t.println(strings.Join(lines, "\n"))
}

func (t *turn) docCommand(expression string) error {
	if expression == "" {
		return t.helpCommand("")
	}
	page, err := help.Doc(t.helpScope(), expression, t.screen.Traits().Width)
	if err == nil {
		t.println(strings.TrimRight(page, "\n"))
	}
	return err
}

func (t *turn) sourceCommand(expression string) error {
	if expression == "" {
		return errUsage
	}
	fn, err := help.Function(t.helpScope(), expression)
	if err != nil {
		return err
	}
	definition, err := help.Source(t.helpScope(), fn)
	if err != nil {
		return err
	}
	t.note("-- %s:%d", fn.Proto.SourceName, definition.Line)
	t.println(highlight.Paint(strings.TrimRight(definition.Text, "\n"), t.colors.out))
	return nil
}
