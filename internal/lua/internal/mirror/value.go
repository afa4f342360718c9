package mirror

import (
	"context"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// words mirrors an interface value.
type words struct{ methods, data unsafe.Pointer }

// Identical reports whether a and b are copies of one value. It is cheaper than
// ==, but may be false for equal strings and numbers.
func Identical(a, b lua.LValue) bool {
	return *(*words)(unsafe.Pointer(&a)) == *(*words)(unsafe.Pointer(&b))
}

// Address returns where the value at place is boxed, or the object that it is.
// Go never moves those, and two strings with one address are the same.
func Address(place *lua.LValue) uintptr { return uintptr((*words)(unsafe.Pointer(place)).data) }

// SameContext is Identical for contexts, on some of which == panics.
func SameContext(a, b context.Context) bool {
	return *(*words)(unsafe.Pointer(&a)) == *(*words)(unsafe.Pointer(&b))
}

// Number returns n as a value, at a fraction of the cost of a conversion.
func Number(L *lua.LState, n float64) lua.LValue {
	numbers := ThreadOf(L).Numbers
	if numbers.IsFull() {
		numbers.Refill()
	}
	return numbers.Box(n)
}

// IsFull reports whether Box must wait for a Refill.
func (n *Numbers) IsFull() bool { return len(n.block) >= cap(n.block) }

// Refill starts a new block.
//
//go:noinline
func (n *Numbers) Refill() { n.block = make([]float64, 0, n.BlockSize) }

// Box returns x as a value in the current block, which must not be full.
func (n *Numbers) Box(x float64) lua.LValue {
	used := len(n.block)
	box := Beside(unsafe.SliceData(n.block), used)
	*box = x
	n.block = n.block[:used+1]
	return boxed(box)
}

// boxed returns the value that is whatever number lies in box.
func boxed(box *float64) lua.LValue {
	var value lua.LValue = lua.LNumber(0)
	(*words)(unsafe.Pointer(&value)).data = unsafe.Pointer(box)
	return value
}

// PutNumber stores x in box, and has place refer to that unless it does already.
func PutNumber(place *lua.LValue, box *float64, x float64) {
	if *box = x; (*words)(unsafe.Pointer(place)).data != unsafe.Pointer(box) {
		*place = boxed(box)
	}
}

// Holds reports whether value is a number in the current block.
func (n *Numbers) Holds(value lua.LValue) bool { return LiesIn(value, n.block) }

// LiesIn reports whether value is a number in one of boxes.
func LiesIn(value lua.LValue, boxes []float64) bool {
	offset := uintptr((*words)(unsafe.Pointer(&value)).data) - uintptr(unsafe.Pointer(unsafe.SliceData(boxes)))
	return offset < uintptr(len(boxes))*unsafe.Sizeof(boxes[0])
}

// A Window is the registers of one call, reached without bounds checks. It is
// good until the registers grow.
type Window struct{ first unsafe.Pointer }

// Window returns the registers from base on.
func (r *Registers) Window(base int) Window { return Window{unsafe.Pointer(&r.Values[base])} }

// At returns a register, which the caller must have made room for.
func (w Window) At(register uint8) *lua.LValue {
	return (*lua.LValue)(unsafe.Add(w.first, uintptr(register)*unsafe.Sizeof(lua.LNil)))
}

// Beside returns the item so many places from one in a slice, which the caller
// must know to exist.
func Beside[T any](item *T, places int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(item), places*int(unsafe.Sizeof(*item))))
}
