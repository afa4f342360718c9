package debugger

import (
	"fmt"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/scope"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A Kind is what a point does.
type Kind string

const (
	Breakpoint Kind = "breakpoint"
	Watch      Kind = "watch"
	Display    Kind = "display"      // shown at every stop
	Entry      Kind = "prompt.enter" // a call in the code, listed once it is switched off
)

// A Point is anything that can be listed, switched off and deleted.
type Point struct {
	ID       int // 0 until it is added
	Kind     Kind
	Text     string // its place or expression
	Disabled bool
	Hits     int

	// A breakpoint is at a line of a file, or on entry to a function.
	line    int
	file    string
	proto   *lua.FunctionProto
	onEntry bool
	inFile  map[string]bool // by chunk name, since comparing paths is slow

	expression *Expression // a breakpoint's condition, or what is displayed
	watch      *watch
}

// AtLine returns a breakpoint in every chunk whose name is file or ends in it.
func AtLine(file string, line int) *Point {
	return &Point{Kind: Breakpoint, Text: fmt.Sprintf("%s:%d", file, line), file: file, line: line, inFile: map[string]bool{}}
}

// OnEntry returns a breakpoint before the first line of a function.
func OnEntry(proto *lua.FunctionProto, name string) (*Point, error) {
	if len(proto.DbgSourcePositions) == 0 || proto.DbgSourcePositions[0] <= 0 {
		return nil, fmt.Errorf("%s was compiled without line numbers", name)
	}
	line := bytecode.StepLine(proto, 0)
	text := fmt.Sprintf("%s (%s:%d)", name, proto.SourceName, line)
	return &Point{Kind: Breakpoint, Text: text, proto: proto, line: line, onEntry: true}, nil
}

// SetCondition makes a breakpoint stop only where an expression is true.
func (p *Point) SetCondition(L *lua.LState, source string) (err error) {
	p.expression, err = compileExpression(L, source)
	p.Text += " if " + source
	return err
}

// NewDisplay returns a point whose expression is shown at every stop.
func NewDisplay(L *lua.LState, source string) (*Point, error) {
	expression, err := compileExpression(L, source)
	return &Point{Kind: Display, Text: source, expression: expression}, err
}

// Value returns what a display shows in a scope, or what a watch last saw.
func (p *Point) Value(L *lua.LState, in scope.Scope) (lua.LValue, error) {
	if p.watch != nil {
		return p.watch.value, nil
	}
	return p.expression.Evaluate(L, in)
}

// EntryAt returns the point for a call of prompt.enter in a frame.
func (d *Debugger) EntryAt(frame vm.Frame) *Point {
	proto := frame.Function.Proto
	for _, p := range d.points {
		if p.Kind == Entry && p.proto == proto && p.line == frame.Line {
			return p
		}
	}
	return &Point{Kind: Entry, Text: fmt.Sprintf("%s:%d", proto.SourceName, frame.Line), proto: proto, line: frame.Line}
}

// covers reports whether a breakpoint on the running line is in the running function.
func (p *Point) covers(thread *lua.LState, fn *lua.LFunction) bool {
	if p.onEntry {
		if fn.Proto != p.proto {
			return false
		}
		frame, _ := vm.Level(thread, 0)
		return frame.PC == 0
	}
	name := bytecode.ChunkName(fn.Proto)
	inFile, known := p.inFile[name]
	if !known {
		inFile = IsFile(name, p.file)
		p.inFile[name] = inFile
	}
	return inFile
}

// IsFile reports whether file, as a person would write it, names a chunk.
func IsFile(chunkName, file string) bool {
	name := chunkName
	if strings.HasPrefix(name, "@") || strings.HasPrefix(name, "=") {
		name = name[1:]
	}
	if name == file {
		return true
	}
	name, err := filepath.Abs(name)
	absolute, _ := filepath.Abs(file)
	return err == nil && (name == absolute || strings.HasSuffix(name, string(filepath.Separator)+filepath.Clean(file)))
}
