package editor

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keymap"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// config is the default keys with the user's inputrc laid over them.
type config struct {
	inputrc.Settings
	context    inputrc.Context // what the inputrc was read for
	commands   map[string]command
	keymaps    [3]*keymap.Map // by inputrc.Keymap
	ignoreCase atomic.Bool    // the setting, for other goroutines
}

// loadFor reads the inputrc, unless it was read for a request like this one.
func (c *config) loadFor(request Request) {
	if c.commands != nil && slices.Equal(c.context.Applications, request.Applications) {
		return
	}
	c.commands = commands()
	c.context = inputrc.Context{
		Terminal: os.Getenv("TERM"), Applications: slices.Clone(request.Applications), Comment: request.Comment,
		IsCommand: func(name string) bool { return c.commands[name].run != nil },
	}
	c.reload()
}

func (c *config) reload() {
	c.Settings, c.keymaps = inputrc.Load(c.context), [3]*keymap.Map{}
	c.ignoreCase.Store(c.IgnoreCase)
}

// keymap returns a mode's keys. Building them on first use keeps start-up short.
func (c *config) keymap(mode inputrc.Keymap) *keymap.Map {
	if c.keymaps[mode] == nil {
		c.keymaps[mode] = keymap.New(mode, c.Bindings)
	}
	return c.keymaps[mode]
}

// describe lists the bindings in force, and then what the inputrc asked for in vain.
func (c *config) describe() string {
	var text strings.Builder
	modes := []inputrc.Keymap{inputrc.Emacs}
	if c.Vi {
		modes = []inputrc.Keymap{inputrc.ViInsert, inputrc.ViCommand}
	}
	for _, mode := range modes {
		fmt.Fprintf(&text, "Keys in %s\n", [...]string{"Emacs mode", "vi's insert mode", "vi's command mode"}[mode])
		names := c.keymap(mode).KeyNames()
		for _, command := range slices.Sorted(maps.Keys(names)) {
			fmt.Fprintf(&text, "  %-26s %s\n", display.Line(command), display.Line(strings.Join(names[command], ", ")))
		}
	}
	text.WriteString("Ctrl-C abandons the input, Ctrl-Z suspends, and Ctrl-D on an empty input leaves.\n")
	fmt.Fprintf(&text, "inputrc: %s\n", display.Line(cmp.Or(c.File, "none")))
	if len(c.Skipped) > 0 {
		text.WriteString("Skipped\n")
	}
	for _, skipped := range c.Skipped {
		place := skipped.File + ":"
		if skipped.Line > 0 {
			place += fmt.Sprintf("%d: %s", skipped.Line, skipped.Text)
		}
		fmt.Fprintf(&text, "  %s (%s)\n", display.Line(place), skipped.Reason)
	}
	return text.String()
}
