package console

import (
	"context"
	"errors"
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/redirect"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A turn is one piece of work for a console: an input, a Tab, a call from the
// host. Most of its methods may be used only inside touch.
type turn struct {
	*Console
	ctx     context.Context
	screen  front.Screen
	session *session       // nil if the host is driving
	stop    *stop          // nil outside a stopped frame
	way     *executor.Door // nil if the caller has the state in hand
	// end stops everything for os.exit. If it is nil, the code is the host's own
	// and keeps its streams and its os.exit.
	end context.CancelCauseFunc

	aside bool // the editor is open, so all output must go through it
	// Where values and errors go, if not to the screen.
	onValue func(name, text string)
	onError func(text string)

	L       *lua.LState // the thread to run on
	colors  palettes
	later   func() error  // a command's work that must not hold the state
	next    *front.Prompt // for the next input, if this one has prepared it
	failed  bool
	resumes bool // the stopped code should go on
}

// palettes are those of standard output and standard error.
type palettes struct{ out, err theme.Palette }

// touch runs job with the state in hand.
func (t *turn) touch(job func()) error { return t.touchWithin(t.ctx, job) }

// touchWithin gives up if the job has not begun when patience ends.
func (t *turn) touchWithin(patience context.Context, job func()) (err error) {
	if t.way == nil {
		return t.hold(job)
	}
	var jobErr error
	enter := func() { err = t.way.Run(patience, func() { jobErr = t.hold(job) }) }
	if t.session == nil || t.aside {
		enter()
	} else {
		t.session.await(enter)
	}
	return errors.Join(err, jobErr)
}

// hold lends the state the console's streams and module for the length of job.
func (t *turn) hold(job func()) (err error) {
	defer func() {
		// This may be the host's own goroutine, which a fault of ours must not end.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	if t.L == nil {
		if t.L = t.state; t.stop != nil {
			t.L = t.stop.worker
		}
	}
	t.join(t.L)
	if t.session != nil && !t.session.scripted {
		t.shared.noteSession(t.session)
	}
	outer := t.shared.current
	t.shared.current = t
	defer func() { t.shared.current = outer }()
	t.refreshColors()

	if t.end != nil {
		stdio.Flush(t.L)
		streams := t.screen.Streams(t.ctx)
		if t.aside {
			streams = front.OutputOnly(t.screen.Stdout(), t.screen.Stdout())
		}
		defer redirect.Begin(t.L, streams, func(code int) { t.end(exit{code}) })()
		defer t.shared.lendModule(loadedModules(t.L))()
	}
	job()
	return nil
}

func (t *turn) refreshColors() { t.colors = t.settings.palettes(t.screen.Traits()) }

// scope returns the variables that an input sees. The console's own two names
// get new cells each time, so that assigning to "_" loses nothing.
func (t *turn) scope() scope.Scope {
	s := scope.Scope{Layers: []scope.Layer{t.locals}, Globals: t.state.Env}
	if t.stop != nil && len(t.stop.frames) > 0 {
		frame := t.stop.frames[t.stop.selected]
		s.Layers = []scope.Layer{t.stop.declared, scope.OfFrame(frame.Frame), t.locals}
		s.Globals, s.Varargs = frame.Function.Env, frame.Varargs()
	}
	own := scope.Layer{}
	if t.settings.Results != "" {
		own[t.settings.Results] = scope.NewCell(t.results.Table)
	}
	if s.Cell("prompt") == nil && s.Globals.RawGetString("prompt") == lua.LNil {
		own["prompt"] = scope.NewCell(t.shared.module)
	}
	s.Layers = append([]scope.Layer{own}, s.Layers...)
	return s
}

func (t *turn) helpScope() help.Scope {
	s := t.scope()
	return help.Scope{L: t.L, Locals: s, Globals: s.Globals, NoFiles: !t.powers.files, Proxy: t.results.Index}
}

// println writes a line of the console's own. Data in it must be made safe first.
func (t *turn) println(text string) { io.WriteString(t.screen.Stdout(), text+"\n") }

// note prints a remark, which may hold any text.
func (t *turn) note(format string, args ...any) {
	t.println(t.colors.out.Paint(theme.Comment, display.Text(fmt.Sprintf(format, args...))))
}

// fail shows an error that is not Lua's, unless the console is ending.
func (t *turn) fail(err error) {
	if err == nil {
		return
	}
	if t.ctx.Err() != nil {
		if err = context.Cause(t.ctx); !errors.Is(err, front.ErrInterrupted) && t.session != nil {
			return
		}
		t.screen.FreshLine()
	}
	t.showError(t.colors.err.Paint(theme.Error, display.Text(err.Error())))
}

func (t *turn) showError(report string) {
	t.failed = true
	if t.onError != nil {
		t.onError(report)
		return
	}
	io.WriteString(t.screen.Stderr(), report+"\n")
}
