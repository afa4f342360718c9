package debugger

import (
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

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
	ID   int // 0 until it is added
	Kind Kind
	Text string // its place or expression

	disabled     atomic.Bool
	hits, passed atomic.Int64
	home         *Debugger // of the state that it was set in

	// A breakpoint is at a line of a file, or on entry to a function.
	line     int
	file     string
	inFile   sync.Map // by chunk name, since comparing paths is slow
	proto    *lua.FunctionProto
	function FunctionID // what stands for proto in other states

	source string // of a breakpoint's condition, or of what is displayed
	watch  *watch
}

// Disabled reports whether the point is switched off.
func (p *Point) Disabled() bool { return p.disabled.Load() }

// Counts returns how often code has stopped at the point, and how often it went
// on because other code was stopped.
func (p *Point) Counts() (hits, passes int) { return int(p.hits.Load()), int(p.passed.Load()) }

func (p *Point) canStop() bool { return !p.Disabled() && (p.Kind == Breakpoint || p.Kind == Watch) }

// A FunctionID is the same for the copies of a function that several states have
// each compiled for themselves.
type FunctionID struct {
	chunk, input string
	first, last  int
	code         uint32 // tells apart the functions of one line
}

func fingerprint(proto *lua.FunctionProto) uint32 {
	sum := crc32.NewIEEE()
	if original := bytecode.Original(proto); original != nil {
		fmt.Fprint(sum, original.Code, original.Constants)
	} else {
		fmt.Fprint(sum, proto.Code, proto.Constants)
	}
	return sum.Sum32()
}

// IDOf returns the identity of a function.
func IDOf(proto *lua.FunctionProto) FunctionID {
	input, _ := bytecode.SourceText(proto)
	return FunctionID{bytecode.ChunkName(proto), input, proto.LineDefined, proto.LastLineDefined, fingerprint(proto)}
}

// AtLine returns a breakpoint in every chunk whose name is file or ends in it.
func AtLine(file string, line int) *Point {
	return &Point{Kind: Breakpoint, Text: fmt.Sprintf("%s:%d", file, line), file: file, line: line}
}

// OnEntry returns a breakpoint before the first line of a function.
func OnEntry(proto *lua.FunctionProto, name string) (*Point, error) {
	if len(proto.DbgSourcePositions) == 0 || proto.DbgSourcePositions[0] <= 0 {
		return nil, fmt.Errorf("%s was compiled without line numbers", name)
	}
	line := bytecode.StepLine(proto, 0)
	text := fmt.Sprintf("%s (%s:%d)", name, proto.SourceName, line)
	return &Point{Kind: Breakpoint, Text: text, proto: proto, function: IDOf(proto), line: line}, nil
}

// SetCondition makes a breakpoint stop only where an expression is true.
func (p *Point) SetCondition(L *lua.LState, source string) error {
	_, err := compileExpression(L, source)
	p.source, p.Text = source, p.Text+" if "+source
	return err
}

// NewDisplay returns a point whose expression is shown at every stop.
func NewDisplay(L *lua.LState, source string) (*Point, error) {
	_, err := compileExpression(L, source)
	return &Point{Kind: Display, Text: source, source: source}, err
}

// Value returns that of a point's expression in a scope, or what a watch last saw.
func (d *Debugger) Value(L *lua.LState, p *Point, in scope.Scope) (_ lua.LValue, err error) {
	if p.watch != nil {
		return p.watch.value, nil
	}
	if d.compiled[p] == nil {
		if d.compiled[p], err = compileExpression(L, p.source); err != nil {
			return lua.LNil, err
		}
	}
	return d.compiled[p].Evaluate(L, in)
}

// EntryAt returns the point for a call of prompt.enter in a frame.
func (d *Debugger) EntryAt(frame vm.Frame) *Point {
	proto := frame.Function.Proto
	for _, p := range d.Points() {
		if p.Kind == Entry && p.line == frame.Line && p.isIn(proto) {
			return p
		}
	}
	return &Point{Kind: Entry, Text: fmt.Sprintf("%s:%d", proto.SourceName, frame.Line), proto: proto, function: IDOf(proto), line: frame.Line}
}

// covers reports whether a breakpoint on the running line should stop there.
func (p *Point) covers(thread *lua.LState, fn *lua.LFunction) bool {
	return p.isIn(fn.Proto) && (p.proto == nil || vm.JustCalled(thread))
}

// isIn reports whether the point's function, or its file, is that of proto.
func (p *Point) isIn(proto *lua.FunctionProto) bool {
	if p.proto != nil {
		return proto == p.proto || proto.LineDefined == p.function.first && IDOf(proto) == p.function
	}
	name := bytecode.ChunkName(proto)
	inFile, known := p.inFile.Load(name)
	if !known {
		inFile = IsFile(name, p.file)
		p.inFile.Store(name, inFile)
	}
	return inFile.(bool)
}

// IsFile reports whether file, as a person would write it, names a chunk.
func IsFile(chunkName, file string) bool {
	name := bytecode.BareName(chunkName)
	if name == file {
		return true
	}
	name, err := filepath.Abs(name)
	absolute, _ := filepath.Abs(file)
	return err == nil && (name == absolute || strings.HasSuffix(name, string(filepath.Separator)+filepath.Clean(file)))
}
