package pretty

import (
	"context"
	"errors"
	"reflect"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/govalue"
	"github.com/gluap-lua/gluap/internal/assist/guard"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	// callBudget is the time that one __tostring or formatter may take.
	callBudget = 250 * time.Millisecond
	// totalBudget is the time that all the calls which run out may take. With a
	// limit on lines somebody is waiting, and the other calls count too.
	totalBudget = time.Second
)

var (
	errTooSlow = errors.New("took too long")
	errSkipped = errors.New("was skipped for lack of time")
)

// A described is a value with the text that its __tostring or formatter gave.
type described struct {
	lua.LValue
	text string
}

// A noted is a planned value whose __tostring or formatter failed.
type noted struct {
	lua.LValue
	trouble string
}

// A describer runs the code that gives values a text of their own, and that
// tells what a Go value holds.
type describer struct {
	ctx     context.Context
	L       *lua.LState
	options *Options
	spent   time.Duration
	tooSlow map[lua.LValue]bool // functions not to try again

	guard  *guard.Guard // for the metamethods of bindings
	fields map[reflect.Type][]govalue.Member
}

func newDescriber(ctx context.Context, L *lua.LState, options *Options) *describer {
	return &describer{
		ctx: ctx, L: L, options: options, tooSlow: map[lua.LValue]bool{},
		guard: guard.New(L, guard.Rules{}), fields: map[reflect.Type][]govalue.Member{},
	}
}

// goValue reports whether value is a host's Go value that may be looked into.
func (d *describer) goValue(value lua.LValue) (govalue.Object, bool) {
	if d.options.NoGoValues {
		return govalue.Object{}, false
	}
	return govalue.Of(value)
}

// describe returns a described, or else nil and what went wrong, if anything.
func (d *describer) describe(value lua.LValue) (text lua.LValue, trouble string) {
	metatable := table.Metatable(d.L, value)
	if metatable == nil {
		return nil, ""
	}
	for _, way := range [...]struct {
		name string
		fn   lua.LValue
	}{{"formatter", d.options.Formatters[metatable]}, {"__tostring", table.GetString(metatable, "__tostring")}} {
		if way.fn == nil || way.fn == lua.LNil {
			continue
		}
		result, err := d.call(false, way.fn, value)
		if err != nil {
			return nil, way.name + " " + err.Error()
		}
		text, ok := asText(result)
		if object, isGo := d.goValue(value); ok && !(isGo && way.name == "__tostring" && object.IsAddress(text)) {
			return described{value, text}, ""
		}
	}
	return nil, ""
}

// call runs fn on the budget. A binding's time always counts, since one that
// makes a new value for each read can lead on without end.
func (d *describer) call(ofBinding bool, fn lua.LValue, arguments ...lua.LValue) (lua.LValue, error) {
	if d.tooSlow[fn] || d.spent >= totalBudget || d.ctx.Err() != nil {
		return nil, errSkipped
	}
	ctx, cancel := context.WithTimeout(d.ctx, callBudget)
	defer cancel()
	start := time.Now()
	var results []lua.LValue
	var failure *vm.Error
	if ofBinding {
		results, failure = d.guard.Call(ctx, fn, arguments...)
	} else {
		results, failure = vm.Call(ctx, d.L, fn, arguments...)
	}
	ranOut := ctx.Err() != nil
	if ranOut || ofBinding || d.options.Lines > 0 {
		d.spent += time.Since(start)
	}
	switch {
	case failure != nil && ranOut:
		d.tooSlow[fn] = true
		return nil, errTooSlow
	case failure != nil:
		if message, ok := asText(failure.Value); ok {
			return nil, errors.New("failed: " + message)
		}
		return nil, errors.New("failed")
	case len(results) == 0:
		return lua.LNil, nil
	}
	return results[0], nil
}

func asText(value lua.LValue) (text string, ok bool) {
	switch value := value.(type) {
	case lua.LString:
		return string(value), true
	case lua.LNumber:
		return number.Format(float64(value)), true
	}
	return "", false
}
