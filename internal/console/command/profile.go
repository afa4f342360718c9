package command

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/profile"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// profileLines is how many functions .profile lists.
const profileLines = 20

// profileCommands is .profile.
type profileCommands struct{ profileConsole }

type profileConsole interface {
	Output
	Evaluator
	States() *states.Registry
	HasState() bool
	MayReach() error
	Meanwhile(work func(context.Context))
}

func (c profileCommands) profile(argument string) error {
	length, err := time.ParseDuration(argument)
	switch {
	case argument == "", err == nil && length <= 0:
		return errUsage
	case err == nil:
		return c.profileHost(length)
	case !c.HasState():
		return ErrNeedsState
	}
	L := c.State()
	target := &watched{vm.NewWatch(L), len(debugger.NewStop(L).Frames)}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	sampled := make(chan profile.Profile, 1)
	target.Begin()
	go func() { sampled <- profile.Sample(ctx, func() []profile.Target { return []profile.Target{target} }) }()
	result := c.Evaluate(argument, "")
	stop()
	found := <-sampled
	target.End()
	if c.Keep(result); result.Input != nil {
		c.Screen().FreshLine()
		c.show(found, "it ended too soon for a sample; run it in a loop")
	}
	return nil
}

func (c profileCommands) profileHost(length time.Duration) error {
	registry := c.States()
	if err := c.MayReach(); err != nil {
		return err
	}
	c.Meanwhile(func(ctx context.Context) {
		ctx, cancel := context.WithTimeout(ctx, length)
		defer cancel()
		deaf := false
		found := profile.Sample(ctx, func() (targets []profile.Target) {
			for _, state := range registry.All() {
				if activity := state.Status().Activity; activity == states.Running || activity == states.Unknown {
					targets, deaf = append(targets, hosted{state}), deaf || state.Deaf()
				}
			}
			return targets
		})
		if deaf {
			c.Note("a state is left out: %v", states.ErrDeaf)
		}
		c.show(found, "no Lua code ran long enough to be seen")
	})
	return nil
}

func (c profileCommands) show(found profile.Profile, ifEmpty string) {
	if found.Sampled == 0 {
		c.Note("%s", ifEmpty)
		return
	}
	lines := []string{c.Palette().Paint(theme.Heading, fmt.Sprintf("%9s %6s %6s  %s", "time", "self", "total", "function"))}
	share := func(d time.Duration) float64 { return 100 * float64(d) / float64(found.Sampled) }
	for _, f := range found.Functions[:min(len(found.Functions), profileLines)] {
		name := display.Line(fmt.Sprintf("%s (%s)", cmp.Or(f.Name, "function"), f.Place))
		lines = append(lines, fmt.Sprintf("%6d ms %5.1f%% %5.1f%%  %s", f.Self.Milliseconds(), share(f.Self), share(f.Total), name))
	}
	c.Println(strings.Join(lines, "\n"))
	if more := len(found.Functions) - profileLines; more > 0 {
		c.Note("and %s", display.Count(more, "more function"))
	}
}

// watched is the code of one input, which may run on top of stopped frames.
type watched struct {
	*vm.Watch
	below int
}

func (w *watched) Use() uint64 { return 1 }
func (w *watched) Below() int  { return w.below }

// hosted is whatever code the host runs in a state.
type hosted struct{ state *states.State }

func (h hosted) Ask(run func(*lua.LState)) bool { return h.state.Ask(run) == nil }
func (h hosted) Use() uint64                    { return h.state.Status().Use }
func (h hosted) Below() int                     { return 0 }
