// Package mirror reaches gopher-lua's unexported fields through structs that
// mirror its own, and holds all use of unsafe. Nothing here may be used until
// Check has passed, since hosts choose their own version of gopher-lua.
package mirror

import (
	"bufio"
	"context"
	"io"
	"os"
	"reflect"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// Table mirrors lua.LTable. Package table says what its parts hold.
type Table struct {
	Metatable lua.LValue
	Array     []lua.LValue
	Dict      map[lua.LValue]lua.LValue
	Strings   map[string]lua.LValue
	Keys      []lua.LValue
	KeyIndex  map[lua.LValue]int
}

// TableOf returns the inside of t.
func TableOf(t *lua.LTable) *Table { return (*Table)(unsafe.Pointer(t)) }

// Upvalue mirrors lua.Upvalue.
type Upvalue struct {
	Next      *Upvalue // the thread's open upvalues, by rising Index
	Registers *Registers
	Index     int
	Value     lua.LValue
	Closed    bool
}

// UpvalueOf returns the inside of u.
func UpvalueOf(u *lua.Upvalue) *Upvalue { return (*Upvalue)(unsafe.Pointer(u)) }

// Cell returns u as gopher-lua's type.
func (u *Upvalue) Cell() *lua.Upvalue { return (*lua.Upvalue)(unsafe.Pointer(u)) }

// File mirrors what a file of gopher-lua's io library holds.
type File struct {
	_      *os.File
	_      unsafe.Pointer
	_      io.Writer
	Reader *bufio.Reader
	_      io.ReadCloser
	_      bool
}

// FileOf returns the inside of such a file, or nil for any other value.
func FileOf(value lua.LValue) *File {
	if holder, ok := value.(*lua.LUserData); ok {
		inside := reflect.Indirect(reflect.ValueOf(holder.Value))
		if inside.CanAddr() && inside.Type().Name() == "lFile" && inside.Type().PkgPath() == reflect.TypeFor[lua.LState]().PkgPath() &&
			compare(reflect.TypeFor[File](), inside.Type(), "fp pp writer reader stdout closed") == nil {
			return (*File)(inside.Addr().UnsafePointer())
		}
	}
	return nil
}

// Global mirrors lua.Global.
type Global struct {
	MainThread     *lua.LState
	CurrentThread  *lua.LState
	Registry       *lua.LTable
	Globals        *lua.LTable
	TypeMetatables map[int]lua.LValue // by lua.LValueType
	_              []*os.File
	_              int32
}

// GlobalOf returns the inside of what L shares with its coroutines.
func GlobalOf(L *lua.LState) *Global { return (*Global)(unsafe.Pointer(L.G)) }

// Thread mirrors lua.LState.
type Thread struct {
	G       *lua.Global
	Parent  *lua.LState
	Env     *lua.LTable
	Panic   func(*lua.LState)
	Dead    bool
	Options lua.Options

	_            int32
	Registers    *Registers
	Stack        FrameStack
	Numbers      *Numbers
	Frame        *Frame // the running function's
	Wrapped      bool   // leaving the coroutine passes no leading boolean
	OpenUpvalues *Upvalue
	KeepUpvalues bool // unless set, any error closes all of OpenUpvalues
	Loop         Loop
	Context      context.Context
	Cancel       context.CancelFunc
}

// ThreadOf returns the inside of L.
func ThreadOf(L *lua.LState) *Thread { return (*Thread)(unsafe.Pointer(L)) }

// A Loop runs the top frame of L until base returns or, with a nil base, until
// the coroutine ends or yields.
type Loop func(L *lua.LState, base *Frame)

// Frame mirrors the record of one call. Positions index Registers.Values.
type Frame struct {
	Index      int
	Function   *lua.LFunction
	Caller     *Frame
	PC         int // of the next instruction
	Base       int // the function itself
	LocalBase  int // its register 0, or a Go function's first argument
	ReturnBase int
	Arguments  int
	Results    int // how many the caller wants, or lua.MultRet
	TailCalls  int
}

// FrameStack mirrors the interface through which the VM keeps its frames.
// Equal method names give equal method tables, so either side can call the
// other's implementations.
type FrameStack interface {
	Push(Frame)
	Pop() *Frame
	Last() *Frame
	SetSp(int)
	Sp() int
	At(int) *Frame
	IsFull() bool
	IsEmpty() bool
	FreeAll()
}

// Registers mirrors a thread's stack of values.
type Registers struct {
	Values  []lua.LValue // those from Top on are dead, and may be Go's nil
	Top     int
	GrowBy  int
	MaxSize int
	Numbers *Numbers
	owner   words // the thread, as the interface that reports an overflow
}

// InitThread makes the zero value L a thread of parent's state that keeps its
// values in registers. It has no frame stack or loop yet.
func InitThread(L *lua.LState, registers *Registers, parent *lua.LState) {
	t, p := ThreadOf(L), ThreadOf(parent)
	t.G, t.Env, t.Options = p.G, p.Env, p.Options
	t.Registers, t.Numbers = registers, p.Numbers
	registers.Numbers = p.Numbers
	registers.owner = words{p.Registers.owner.methods, unsafe.Pointer(L)}
}

// Numbers mirrors the allocator that boxes numbers a block at a time.
type Numbers struct {
	BlockSize int
	block     []float64
	_         unsafe.Pointer
	_         lua.LValue
	_         unsafe.Pointer
}
