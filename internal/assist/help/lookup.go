package help

import (
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// Function returns the live function that an expression such as "a.b:c" names,
// or the __call of a table, without evaluating anything.
func Function(scope Scope, expression string) (*lua.LFunction, error) {
	e, err := parse(expression)
	if err != nil {
		return nil, err
	}
	r := resolve.New(scope)
	v := r.Resolve(e)
	callee, _ := r.Callee(v)
	name := display.Line(strings.TrimSpace(expression))
	switch fn, ok := callee.Live.(*lua.LFunction); {
	case ok:
		return fn, nil
	case v.Exists():
		return nil, fmt.Errorf("%s is a %s, not a function", name, v.Live.Type())
	case v.Known():
		return nil, fmt.Errorf("%s has no value yet", name)
	}
	return nil, whyUnknown(r, e, expression)
}

// parse ignores a suffix that Tab has added, as in "?print(".
func parse(expression string) (*cursor.Expr, error) {
	e := cursor.Parse(strings.TrimRight(expression, "(.[ "))
	switch expression = strings.TrimSpace(expression); {
	case expression == "":
		return nil, errors.New("name something to look up, such as string.format")
	case e == nil:
		return nil, fmt.Errorf("'%s' is not an expression", display.Line(expression))
	}
	return e, nil
}

// whyUnknown names the first part of e of which nothing is known.
func whyUnknown(r *resolve.Resolver, e *cursor.Expr, text string) error {
	const maxSteps = 50
	for steps := 0; e.Kind == cursor.Index && steps < maxSteps && !r.Resolve(e.Object).Known(); steps++ {
		e = e.Object
	}
	if e.End > 0 {
		text = text[e.Start:e.End]
	}
	text = display.Truncate(display.Line(strings.TrimSpace(text)), 60)
	if r.Resolve(e).Live == nil {
		return fmt.Errorf("cannot tell what %s is without running code; assign it to a variable first", text)
	}
	if near := nearestUse(r, e, "", nil); near != "" {
		return fmt.Errorf("%s is nil; %s", text, near)
	}
	return fmt.Errorf("%s is nil", text)
}
