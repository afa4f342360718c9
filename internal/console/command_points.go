package console

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// mayStop says why this console cannot stop code. A host that has opened a
// prompt in a frame has shown that it may.
func (t *turn) mayStop() error {
	switch {
	case t.session == nil:
		return errNoPrompt
	case !t.powers.debugger && t.stop == nil:
		return errNoDebugger
	}
	return nil
}

func (t *turn) breakCommand(argument string) error {
	if argument == "" {
		return t.pointsCommand("")
	}
	if err := t.mayStop(); err != nil {
		return err
	}
	place, condition, conditional := cutCondition(argument)
	if place == "" || conditional && condition == "" {
		return errUsage
	}
	point, err := t.breakpointAt(place)
	if err == nil && conditional {
		err = point.SetCondition(t.L, condition)
	}
	return t.addPoint(point, err)
}

func cutCondition(argument string) (place, condition string, found bool) {
	for i := 0; i+3 <= len(argument); i++ {
		if strings.HasPrefix(argument[i:], " if") && (i+3 == len(argument) || !syntax.IsNameByte(argument[i+3])) {
			return strings.TrimSpace(argument[:i]), strings.TrimSpace(argument[i+3:]), true
		}
	}
	return argument, "", false
}

func (t *turn) breakpointAt(place string) (*debugger.Point, error) {
	colon := strings.LastIndexByte(place, ':')
	line, err := strconv.Atoi(place[colon+1:])
	switch {
	case err != nil:
		return t.breakpointOn(place)
	case line < 1:
		return nil, errors.New("lines are counted from 1")
	case colon > 0:
		return t.breakpointIn(unquoted(place[:colon]), line)
	}
	frame, err := t.selectedFrame()
	if err != nil {
		return nil, errors.New("no code is stopped, so name the file too: .break FILE:LINE")
	}
	name := bytecode.ChunkName(frame.Function.Proto)
	return t.breakpointIn(strings.TrimLeft(name[:min(len(name), 1)], "@=")+name[min(len(name), 1):], line)
}

// breakpointIn moves to the next line with code, where the file can be read.
func (t *turn) breakpointIn(file string, line int) (*debugger.Point, error) {
	path, running := file, false
	if t.stop != nil {
		for _, frame := range t.stop.frames {
			if name := bytecode.ChunkName(frame.Function.Proto); debugger.IsFile(name, file) {
				path, running = strings.TrimPrefix(name, "@"), true
				break
			}
		}
	}
	if !t.powers.files {
		return debugger.AtLine(file, line), nil
	}
	if _, err := os.Stat(path); err != nil {
		if !running {
			t.note("there is no %s here; it will stop in any file whose path ends so", file)
		}
		return debugger.AtLine(file, line), nil
	}
	chunk, err := compile.LoadFile(t.L, path)
	if err != nil {
		return nil, err
	}
	next := debugger.NextCodeLine(chunk.Proto, line)
	if next == 0 {
		return nil, fmt.Errorf("%s has no code at or after line %d", file, line)
	}
	return debugger.AtLine(file, next), nil
}

// breakpointOn also finds a function that the stopped code has yet to define.
func (t *turn) breakpointOn(name string) (*debugger.Point, error) {
	fn, err := help.Function(t.helpScope(), name)
	switch {
	case err == nil && fn.IsG:
		return nil, fmt.Errorf("%s is written in Go, so it has no lines to stop at", name)
	case err == nil:
		return debugger.OnEntry(fn.Proto, name)
	}
	err = fmt.Errorf("%w\n(.break FILE:LINE also reaches code that is not loaded yet)", err)
	if t.stop == nil {
		return nil, err
	}
	for i, frame := range t.stop.frames {
		outer := frame.Function.Proto
		if i > 0 && outer.LineDefined != 0 {
			continue
		}
		source := strings.Join(help.SourceLines(t.helpScope(), outer), "\n")
		if proto := debugger.Defined(outer, source, name); proto != nil {
			return debugger.OnEntry(proto, name)
		}
	}
	return nil, err
}

func (t *turn) watchCommand(expression string) error {
	if expression == "" {
		return t.pointsCommand("")
	}
	err := t.mayStop()
	if err != nil {
		return err
	}
	frame, _ := t.selectedFrame()
	var point *debugger.Point
	t.shared.hub.Quietly(func() { point, err = t.debugger.NewWatch(t.L, expression, frame.Frame, t.scope().Globals) })
	return t.addPoint(point, err)
}

func (t *turn) displayCommand(expression string) error {
	if expression == "" {
		return t.pointsCommand("")
	}
	point, err := debugger.NewDisplay(t.L, expression)
	return t.addPoint(point, err)
}

func (t *turn) addPoint(point *debugger.Point, err error) error {
	if err != nil {
		return err
	}
	t.debugger.Enable(t.L, point, true)
	if point.Kind == debugger.Breakpoint {
		t.note("breakpoint %d at %s", point.ID, point.Text)
	} else {
		t.showPointValue(point)
	}
	return nil
}

func (t *turn) showDisplays() {
	for _, point := range t.debugger.Points() {
		if point.Kind == debugger.Display && !point.Disabled {
			t.showPointValue(point)
		}
	}
}

func (t *turn) showPointValue(point *debugger.Point) {
	label := fmt.Sprintf("%s %d: %s", point.Kind, point.ID, display.Line(point.Text))
	t.shared.hub.Quietly(func() {
		if value, err := point.Value(t.L, t.scope()); err != nil {
			t.note("%s has no value here: %v", label, err)
		} else {
			t.showVariable(label, value, "")
		}
	})
}

func (t *turn) pointsCommand(string) error {
	points := t.debugger.Points()
	if len(points) == 0 {
		t.note("no breakpoints, watches or displays")
	}
	for _, point := range points {
		line := fmt.Sprintf("%d  %-12s %s", point.ID, point.Kind, display.Line(point.Text))
		if point.Hits > 0 {
			line += fmt.Sprintf("  (%s)", plural(point.Hits, "hit"))
		}
		if point.Disabled {
			line += "  (disabled)"
		}
		t.println(line)
	}
	return nil
}

func (t *turn) disableCommand(argument string) error {
	return t.changePoints(argument, "disabled", func(point *debugger.Point) { t.debugger.Enable(t.L, point, false) })
}

func (t *turn) enableCommand(argument string) error {
	return t.changePoints(argument, "enabled", func(point *debugger.Point) { t.debugger.Enable(t.L, point, true) })
}

func (t *turn) deleteCommand(argument string) error {
	if argument == "" {
		return errUsage
	}
	return t.changePoints(argument, "deleted", func(point *debugger.Point) { t.debugger.Delete(t.L, point) })
}

// changePoints takes numbers, "all", or nothing for the points that stopped here.
func (t *turn) changePoints(argument, done string, change func(*debugger.Point)) error {
	var points []*debugger.Point
	switch {
	case argument == "all":
		points, argument = t.debugger.Points(), ""
	case argument == "" && t.stop != nil:
		for _, why := range t.stop.reasons {
			if why.Point != nil {
				points = append(points, why.Point)
			}
		}
	}
	for _, word := range strings.Fields(argument) {
		id, err := strconv.Atoi(word)
		if err != nil {
			return errUsage
		}
		point, err := t.debugger.Find(id)
		if err != nil {
			return err
		}
		points = append(points, point)
	}
	if len(points) == 0 {
		return errors.New("which one? .points lists their numbers")
	}
	for _, point := range points {
		change(point)
		t.note("%s %s %d: %s", done, point.Kind, point.ID, point.Text)
	}
	return nil
}
