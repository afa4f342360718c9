package console

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// output is where a task's text goes. It needs no state.
type output struct {
	ctx    context.Context
	screen front.Screen
	colors settings.Palettes
	// Where values and errors go, if not to the screen.
	onValue func(name, text string)
	onError func(text string)

	inSession bool // which says by itself why it has ended
	failed    bool
}

func (o *output) Screen() front.Screen   { return o.screen }
func (o *output) Palette() theme.Palette { return o.colors.Out }

// Println writes a line of the console's own. Data in it must be made safe first.
func (o *output) Println(text string) { io.WriteString(o.screen.Stdout(), text+"\n") }

// Note prints a remark, which may hold any text.
func (o *output) Note(format string, args ...any) {
	o.Println(o.colors.Out.Paint(theme.Comment, display.Text(fmt.Sprintf(format, args...))))
}

// Remark prints advice, if there is any, where errors go.
func (o *output) Remark(advice string) {
	if advice != "" {
		o.screen.FreshLine()
		io.WriteString(o.screen.Stderr(), o.colors.Err.Paint(theme.Warning, display.Text(advice))+"\n")
	}
}

// Fail shows an error that is not Lua's, unless the console is ending.
func (o *output) Fail(err error) {
	if err == nil {
		return
	}
	if o.ctx.Err() != nil {
		if err = context.Cause(o.ctx); !errors.Is(err, front.ErrInterrupted) && o.inSession {
			return
		}
		o.screen.FreshLine()
	}
	o.showError(o.colors.Err.Paint(theme.Error, display.Text(err.Error())))
}

func (o *output) showError(report string) {
	o.failed = true
	if o.onError != nil {
		o.onError(report)
		return
	}
	io.WriteString(o.screen.Stderr(), report+"\n")
}
