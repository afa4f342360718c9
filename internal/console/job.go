package console

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/redirect"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A job is a task with the state in hand. Code that is given one may touch the
// state and the workspace until it returns, and no other code may.
type job struct {
	*task
	*workspace
	L *lua.LState // the thread to run on
}

// runJob lends the state the console's streams and module for the length of
// work. Its caller has the state in hand.
func runJob(t *task, work func(*job)) (err error) {
	defer func() {
		// This may be the host's own goroutine, which a fault of ours must not end.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	j := &job{t, t.target, t.thread}
	if j.L == nil {
		if j.L = j.state; j.stop != nil {
			j.L = j.stop.worker
		}
	}
	if j.session != nil && !j.session.scripted {
		j.shared.noteSession(j.session)
	}
	outer := j.shared.current
	j.shared.current = j
	defer func() { j.shared.current = outer }()
	j.refreshColors()

	if j.end != nil {
		stdio.Flush(j.L)
		streams := j.screen.Streams(j.ctx)
		if j.aside {
			streams = front.OutputOnly(j.screen.Stdout(), j.screen.Stdout())
		}
		var restore func()
		j.shared.hub.Quietly(func() { restore = redirect.Begin(j.L, streams, !j.aside, func(code int) { j.end(exit{code}) }) })
		defer restore()
		defer j.shared.lendModule(j.L, sandbox.LoadedModules(j.L))()
	}
	work(j)
	return nil
}

func (j *job) refreshColors() { j.colors = j.settings.Palettes(j.screen.Traits()) }

// runInput runs a command or code, and returns the lines after a command.
func (j *job) runInput(typed string) (rest string) {
	j.loadRC()
	j.announce()
	j.endStep()
	defer j.endStep()
	var err error
	switch parsed := input.Parse(typed); {
	case parsed.Command != "":
		rest, err = j.commands().Run(parsed)
	case strings.TrimSpace(typed) != "":
		rest = j.enterTyped(typed)
	case j.stop != nil && j.lastStep != debugger.Continue:
		err = j.Resume(j.lastStep)
	}
	j.Fail(err)
	return rest
}

// Scope returns the variables that an input sees. The console's own two names
// get new cells each time, so that assigning to "_" loses nothing.
func (j *job) Scope() scope.Scope {
	s := scope.Scope{Layers: []scope.Layer{j.locals}, Globals: j.state.Env}
	if j.stop != nil && len(j.stop.Frames) > 0 {
		frame := j.stop.Frames[j.stop.Selected]
		s.Layers = []scope.Layer{j.stop.declared, scope.OfFrame(frame.Frame), j.locals}
		s.Globals, s.Varargs = frame.Function.Env, frame.Varargs()
	}
	own := scope.Layer{}
	if j.settings.Results != "" {
		own[j.settings.Results] = scope.NewCell(j.results.Table)
	}
	if s.Cell("prompt") == nil && table.GetString(s.Globals, "prompt") == lua.LNil {
		own["prompt"] = scope.NewCell(j.shared.module)
	}
	s.Layers = append([]scope.Layer{own}, s.Layers...)
	return s
}

// HelpScope is Scope, for hints and help.
func (j *job) HelpScope() help.Scope {
	s := j.Scope()
	return help.Scope{L: j.L, Locals: s, Globals: s.Globals, NoFiles: j.may.Files != nil, NoGoValues: j.settings.Printing.NoGoValues, Proxy: j.results.Index}
}
