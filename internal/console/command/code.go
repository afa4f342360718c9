package command

import (
	"fmt"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// code is .code, which lists a function as "gluap --compile -l" does.
func (c helpCommands) code(expression string) error {
	if expression == "" {
		return errUsage
	}
	fn, err := help.Function(c.HelpScope(), expression)
	if err != nil {
		return err
	}
	name := display.Line(strings.TrimSpace(expression))
	if fn.IsG {
		return fmt.Errorf("%s is written in Go, so it has no Lua code", name)
	}
	f := bytecode.Original(fn.Proto)
	if f == nil {
		return fmt.Errorf("%s comes from gopher-lua's compiler, whose code is not Lua 5.1's; the host can load it with lua51.Load", name)
	}
	var listing strings.Builder
	if err := chunk.List(&listing, f, false); err != nil {
		return err
	}
	c.Println(display.Text(strings.Trim(listing.String(), "\n")))
	return nil
}
