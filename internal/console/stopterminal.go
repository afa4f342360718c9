package console

import (
	"cmp"
	"io"
	"os"

	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/terminal"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// openStopTerminal prefers the controlling terminal to streams that may hold a
// script's data, which must neither run as Lua nor get prompts mixed in.
func (c *Console) openStopTerminal() *terminal.Terminal {
	own := c.terminal()
	if !c.config.StopsOnTerminal || own.Traits().Interactive && tty.IsTerminal(cmp.Or[io.Writer](c.config.Stdout, os.Stdout)) && tty.IsTerminal(own.Stderr()) {
		return own
	}
	in, out, err := tty.OpenControlling()
	if err != nil {
		return own
	}
	return terminal.New(in, out, out, input.Language)
}

// errorsGoElsewhere reports whether the person at a stop's screen has missed an
// error that the console wrote to its own streams.
func (c *Console) errorsGoElsewhere(screen front.Screen) bool {
	own := c.terminal()
	return screen != front.Screen(own) && screen == front.Screen(c.stopTerminal()) && !tty.IsTerminal(own.Stderr())
}
