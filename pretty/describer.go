package pretty

import (
	"context"
	"errors"
	"time"

	lua "github.com/yuin/gopher-lua"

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

// A describer runs the code that gives values a text of their own.
type describer struct {
	ctx     context.Context
	L       *lua.LState
	options *Options
	spent   time.Duration
	tooSlow map[lua.LValue]bool // functions not to try again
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
		result, err := d.call(way.fn, value)
		if err != nil {
			return nil, way.name + " " + err.Error()
		}
		if text, ok := asText(result); ok {
			return described{value, text}, ""
		}
	}
	return nil, ""
}

func (d *describer) call(fn, value lua.LValue) (lua.LValue, error) {
	if d.tooSlow[fn] || d.spent >= totalBudget || d.ctx.Err() != nil {
		return nil, errSkipped
	}
	ctx, cancel := context.WithTimeout(d.ctx, callBudget)
	defer cancel()
	start := time.Now()
	results, failure := vm.Call(ctx, d.L, fn, value)
	ranOut := ctx.Err() != nil
	if ranOut || d.options.Lines > 0 {
		d.spent += time.Since(start)
	}
	switch {
	case failure != nil && ranOut:
		if d.tooSlow == nil {
			d.tooSlow = map[lua.LValue]bool{}
		}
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
