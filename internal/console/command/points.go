package command

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// pointCommands set watches and displays, and list and change all points.
type pointCommands struct{ pointConsole }

type pointConsole interface {
	Output
	Printer
	Inspector
	Debugging
	HasState() bool
	BlindSpots(*debugger.Point) []string
}

func (c pointCommands) watch(expression string) error {
	if expression == "" {
		return c.points("")
	}
	err := c.MayStop()
	if err != nil {
		return err
	}
	frame, _ := selectedFrame(c.Stop())
	var point *debugger.Point
	c.Debugger().Quietly(func() { point, err = c.Debugger().NewWatch(c.State(), expression, frame.Frame, c.Scope().Globals) })
	return c.addPoint(point, err)
}

func (c pointCommands) display(expression string) error {
	if expression == "" {
		return c.points("")
	}
	point, err := debugger.NewDisplay(c.State(), expression)
	return c.addPoint(point, err)
}

func (c pointCommands) addPoint(point *debugger.Point, err error) error {
	if err != nil {
		return err
	}
	c.Debugger().Enable(c.State(), point, true)
	if point.Kind == debugger.Breakpoint {
		for _, note := range c.BlindSpots(point) {
			c.Note("%s", note)
		}
		c.Note("breakpoint %d at %s", point.ID, point.Text)
	} else {
		c.showPointValue(point)
	}
	return nil
}

func (c pointCommands) showDisplays() {
	for _, point := range c.Debugger().Points() {
		if point.Kind == debugger.Display && !point.Disabled() {
			c.showPointValue(point)
		}
	}
}

func (c pointCommands) showPointValue(point *debugger.Point) {
	label := fmt.Sprintf("%s %d: %s", point.Kind, point.ID, display.Line(point.Text))
	c.Debugger().Quietly(func() {
		if value, err := c.Debugger().Value(c.State(), point, c.Scope()); err != nil {
			c.Note("%s has no value here: %v", label, err)
		} else {
			c.ShowVariable(label, value, "")
		}
	})
}

func (c pointCommands) points(string) error {
	points := c.Debugger().Points()
	if len(points) == 0 {
		c.Note("no breakpoints, watches or displays")
	}
	for _, point := range points {
		line := fmt.Sprintf("%d  %-12s %s", point.ID, point.Kind, display.Line(point.Text))
		if hits, passes := point.Counts(); passes > 0 {
			line += fmt.Sprintf("  (%s, %d passed)", display.Count(hits, "hit"), passes)
		} else if hits > 0 {
			line += fmt.Sprintf("  (%s)", display.Count(hits, "hit"))
		}
		if point.Disabled() {
			line += "  (disabled)"
		}
		c.Println(line)
	}
	return nil
}

func (c pointCommands) disable(argument string) error {
	return c.changePoints(argument, "disabled", func(point *debugger.Point) { c.Debugger().Enable(c.State(), point, false) })
}

func (c pointCommands) enable(argument string) error {
	return c.changePoints(argument, "enabled", func(point *debugger.Point) { c.Debugger().Enable(c.State(), point, true) })
}

func (c pointCommands) delete(argument string) error {
	if argument == "" {
		return errUsage
	}
	return c.changePoints(argument, "deleted", func(point *debugger.Point) { c.Debugger().Delete(c.State(), point) })
}

// changePoints takes numbers, "all", or nothing for the points that stopped here.
func (c pointCommands) changePoints(argument, done string, change func(*debugger.Point)) error {
	var points []*debugger.Point
	switch {
	case argument == "all":
		points, argument = c.Debugger().Points(), ""
	case argument == "" && c.Stop() != nil:
		for _, why := range c.Stop().Reasons {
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
		point, err := c.Debugger().Find(id)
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
		c.Note("%s %s %d: %s", done, point.Kind, point.ID, point.Text)
	}
	return nil
}
