package command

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
)

// breakCommands is .break.
type breakCommands struct{ pointConsole }

func (c breakCommands) set(argument string) error {
	if argument == "" {
		return pointCommands(c).points("")
	}
	if err := c.MayStop(); err != nil {
		return err
	}
	place, condition, conditional := cutCondition(argument)
	if place == "" || conditional && condition == "" {
		return errUsage
	}
	point, err := c.breakpointAt(place)
	if err == nil && conditional {
		err = point.SetCondition(c.State(), condition)
	}
	return pointCommands(c).addPoint(point, err)
}

func cutCondition(argument string) (place, condition string, found bool) {
	for i := 0; i+3 <= len(argument); i++ {
		if strings.HasPrefix(argument[i:], " if") && (i+3 == len(argument) || !syntax.IsNameByte(argument[i+3])) {
			return strings.TrimSpace(argument[:i]), strings.TrimSpace(argument[i+3:]), true
		}
	}
	return argument, "", false
}

func (c breakCommands) breakpointAt(place string) (*debugger.Point, error) {
	colon := strings.LastIndexByte(place, ':')
	line, err := strconv.Atoi(place[colon+1:])
	switch {
	case err != nil && !c.HasState():
		return nil, ErrNeedsState
	case err != nil:
		return c.breakpointOn(place)
	case line < 1:
		return nil, errors.New("lines are counted from 1")
	case colon > 0:
		return c.breakpointIn(unquoted(place[:colon]), line)
	}
	frame, err := selectedFrame(c.Stop())
	if err != nil {
		return nil, errors.New("no code is stopped, so name the file too: .break FILE:LINE")
	}
	return c.breakpointIn(bytecode.BareName(bytecode.ChunkName(frame.Function.Proto)), line)
}

// breakpointIn moves to the next line with code, where the file can be read.
func (c breakCommands) breakpointIn(file string, line int) (*debugger.Point, error) {
	path, running := file, false
	if c.Stop() != nil {
		for _, frame := range c.Stop().Frames {
			if name := bytecode.ChunkName(frame.Function.Proto); debugger.IsFile(name, file) {
				path, running = strings.TrimPrefix(name, "@"), true
				break
			}
		}
	}
	if c.Permissions().Files != nil {
		return debugger.AtLine(file, line), nil
	}
	if _, err := os.Stat(path); err != nil {
		if !running {
			c.Note("there is no %s here; it will stop in any file whose path ends so", file)
		}
		return debugger.AtLine(file, line), nil
	}
	chunk, err := compile.LoadFile(c.State(), path)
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
func (c breakCommands) breakpointOn(name string) (*debugger.Point, error) {
	fn, err := help.Function(c.HelpScope(), name)
	switch {
	case err == nil && fn.IsG:
		return nil, fmt.Errorf("%s is written in Go, so it has no lines to stop at", name)
	case err == nil:
		return debugger.OnEntry(fn.Proto, name)
	}
	err = fmt.Errorf("%w\n(.break FILE:LINE also reaches code that is not loaded yet)", err)
	if c.Stop() == nil {
		return nil, err
	}
	for i, frame := range c.Stop().Frames {
		outer := frame.Function.Proto
		if i > 0 && outer.LineDefined != 0 {
			continue
		}
		source := strings.Join(help.SourceLines(c.HelpScope(), outer), "\n")
		if proto := debugger.Defined(outer, source, name); proto != nil {
			return debugger.OnEntry(proto, name)
		}
	}
	return nil, err
}
