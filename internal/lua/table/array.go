package table

import (
	"math/bits"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// The array is sized as Lua 5.1 sizes it, to the largest power of two that the
// keys more than half fill. So # finds the border that 5.1 finds, which
// programs count on for lists with holes.

const (
	maxArrayBits = 30
	maxArray     = 1 << maxArrayBits
)

// Array returns the values of the keys from 1 up to some bound, with lua.LNil
// in the holes. Any other key, the next integer too, is among Hashed. The slice
// is good until t gains a key; its values may be overwritten.
func Array(t *lua.LTable) []lua.LValue { return partsOf(t).Array }

// Item returns the place of key in t's Array, or nil.
func Item(t *lua.LTable, key lua.LValue) *lua.LValue {
	if n, ok := key.(lua.LNumber); ok {
		if array, i := mirror.TableOf(t).Array, int(n); uint(i-1) < uint(len(array)) && lua.LNumber(i) == n {
			return &array[i-1]
		}
	}
	return nil
}

// HasSpare reports whether key comes right after t's Array, and AddSpare may store it.
func HasSpare(t *lua.LTable, key lua.LValue) bool {
	n, ok := key.(lua.LNumber)
	return ok && n == lua.LNumber(len(mirror.TableOf(t).Array)+1) && partsOf(t).hasSpare()
}

// AddSpare adds a value that is not nil to t's Array, after HasSpare.
func AddSpare(t *lua.LTable, value lua.LValue) {
	inside := partsOf(t)
	inside.Array = inside.Array[:len(inside.Array)+1]
	inside.Array[len(inside.Array)-1] = value
}

// hasSpare leaves out the array's last place, whose filling may join a list to
// its hashed rest, and tables in which a host may have hashed the next key.
func (t *parts) hasSpare() bool {
	return len(t.Array)+1 < min(cap(t.Array), lua.MaxArrayIndex) && len(t.Dict) == 0
}

// setIndex is Set for a positive integer. The key is Go's nil if not yet boxed.
func (t *parts) setIndex(L *lua.LState, index int, key, value lua.LValue) {
	if index <= len(t.Array) {
		filled := isNil(t.Array[index-1]) && !isNil(value)
		if t.Array[index-1] = value; filled && len(t.Keys) > 0 {
			t.joinHashed(L, index)
		}
		return
	}
	if index == len(t.Array)+1 && t.hasSpare() {
		if !isNil(value) {
			t.Array = append(t.Array, value)
		}
		return
	}

	continuesList := index == cap(t.Array)+1 && !isNil(value) && t.isFull(L, index-1)
	if key == nil && (len(t.Keys) > 0 || !continuesList) {
		key = mirror.Number(L, float64(index))
	}
	// A deleted entry is not used again for the next item of a list.
	if (!continuesList || len(t.Keys) > 0 && !isNil(t.hashed(key))) && t.replace(key, value) {
		return
	}
	if t.makeRoom(L, index, continuesList) {
		t.extend(index)
		if t.Array[index-1] = value; len(t.Keys) > 0 {
			t.joinHashed(L, index)
		}
		return
	}
	if key == nil {
		key = lua.LNumber(index)
	}
	if t.Array == nil {
		t.Array = []lua.LValue{} // or LTable.Next takes this key for the end of the array
	}
	t.add(L, key, value)
}

// isFull reports whether the array has no hole. It looks first where the state
// last found one, and then near an index, where a list that is being filled has
// its next.
func (t *parts) isFull(L *lua.LState, near int) bool {
	array, settings := t.Array, settingsOf(L)
	isHole := func(at int) bool { return uint(at) < uint(len(array)) && isNil(array[at]) }
	if len(array) < cap(array) || settings != nil && isHole(settings.lastHole) {
		return false
	}
	for distance := range max(near, len(array)-near) {
		for _, at := range [...]int{near - 1 - distance, near + distance} {
			if isHole(at) {
				if settings != nil {
					settings.lastHole = at
				}
				return false
			}
		}
	}
	return true
}

// makeRoom is for a new key, and reports whether the array has a place for it.
func (t *parts) makeRoom(L *lua.LState, index int, continuesList bool) bool {
	switch layout := layoutOf(L); {
	case layout != Packed && index >= lua.MaxArrayIndex:
		return false
	case index <= cap(t.Array):
	case continuesList && len(t.Keys) == 0:
		t.resize(layout, 1<<bits.Len(uint(index-1)))
	case layout == Dense:
		t.growDense(index)
	case continuesList || t.hashedIsFull() && !t.isListed(index) || index <= scanned && len(t.Keys) <= scanned:
		t.rebalance(L, index)
	}
	return index <= cap(t.Array)
}

// resize moves the array, or as much of it as fits, to one of another size.
func (t *parts) resize(layout Layout, size int) {
	kept := t.Array[:min(len(t.Array), size)]
	t.Array = append(make([]lua.LValue, 0, size), kept...)
	if layout == Packed { // a host's ForEach may still be reading the old array
		vacate(kept)
	}
}

// growDense makes the array reach index, however empty that leaves it. It then
// gets a size at which # does not find that key.
func (t *parts) growDense(index int) {
	var keys census
	keys.addArray(t.Array)
	keys.add(index)
	size := keys.arraySize()
	if size < index {
		size = index + index/4 + 1
	}
	t.resize(Dense, size)
}

// extend makes the written part of the array reach index, which is within its size.
func (t *parts) extend(index int) {
	written := len(t.Array)
	if index <= written {
		return
	}
	t.Array = t.Array[:index]
	for i := written; i < index; i++ {
		t.Array[i] = lua.LNil
	}
	// A host that appended by itself may have grown the array over hashed keys.
	for i := written; i < index && len(t.Dict) > 0; i++ {
		if value := t.Dict[lua.LNumber(i+1)]; value != nil {
			t.Array[i] = value
			delete(t.Dict, lua.LNumber(i+1))
		}
	}
}

// joinHashed follows the filling of a hole. If that makes a list which goes on
// in the hashed part, the array takes in the rest, so that lists stay in order
// and hosts find all their items.
func (t *parts) joinHashed(L *lua.LState, index int) {
	size := len(t.Array)
	if size == cap(t.Array) && !isNil(t.Array[size-1]) && !isNil(t.hashedNumber(lua.LNumber(size+1))) && layoutOf(L) != Dense && t.isFull(L, index) {
		t.rebalance(L, 0)
	}
}

// rebalance fits the array to t's integer keys and one more, unless that is 0.
func (t *parts) rebalance(L *lua.LState, newIndex int) {
	var keys census
	keys.addArray(t.Array)
	keys.add(newIndex)
	for key := range t.hashedKeys {
		keys.add(indexOf(key))
	}
	size, old, layout := keys.arraySize(), t.Array, layoutOf(L)
	if layout != Packed {
		size = min(size, lua.MaxArrayIndex-1)
	}
	if size == cap(old) {
		return
	}
	if t.resize(layout, size); len(t.Keys) > 0 && size > cap(old) {
		t.takeFromHashed()
	}
	for i := size; i < len(old); i++ {
		if !isNil(old[i]) {
			if key := mirror.Number(L, float64(i+1)); !t.replace(key, old[i]) {
				t.add(L, key, old[i])
			}
		}
	}
	if layout == Packed {
		vacate(old)
	}
}

// takeFromHashed moves the keys that the array has room for into it. No deleted
// entry stays behind either, since its key might be taken for a hashed one.
func (t *parts) takeFromHashed() {
	for key, value := range t.hashedEntries {
		if index := indexOf(key); index > 0 && index <= cap(t.Array) {
			t.replace(key, lua.LNil)
			t.extend(index)
			t.Array[index-1] = value
		}
	}
	switch {
	case !t.hasDeletedKeys():
	case t.hasMaps():
		t.dropDeletedKeys()
	default:
		t.refit(t.entryCount())
	}
}

// A census counts integer keys by their number of bits: bin b has those above
// 2^(b-1), up to 2^b.
type census struct {
	bins  [maxArrayBits + 1]int32
	total int
}

func (c *census) add(index int) {
	if index > 0 {
		c.bins[bits.Len(uint(index-1))]++
		c.total++
	}
}

func (c *census) addArray(array []lua.LValue) {
	for bin, start := 0, 0; start < len(array); bin++ {
		end, count := min(1<<bin, len(array)), 0
		for _, value := range array[start:end] {
			if !isNil(value) {
				count++
			}
		}
		c.bins[bin], c.total, start = int32(count), c.total+count, end
	}
}

func (c *census) arraySize() (size int) {
	for bin, below := 0, 0; bin < len(c.bins) && 1<<bin/2 < c.total; bin++ {
		if below += int(c.bins[bin]); c.bins[bin] > 0 && below > 1<<bin/2 {
			size = 1 << bin
		}
	}
	return size
}

// SetList stores a constructor's items, nils included, after the first so many.
func SetList(L *lua.LState, t *lua.LTable, before int, items []lua.LValue) {
	inside, end := partsOf(t), before+len(items)
	if end > cap(inside.Array) {
		if inside.resize(layoutOf(L), end); len(inside.Keys) > 0 {
			inside.takeFromHashed()
		}
	}
	if before != len(inside.Array) {
		inside.extend(end)
		copy(inside.Array[before:], items)
		return
	}
	inside.Array = inside.Array[:end]
	for i, item := range items {
		inside.Array[before+i] = item
	}
}

// RemoveLast does t[index] = nil for the last item of a list.
func RemoveLast(L *lua.LState, t *lua.LTable, index int) {
	SetInt(L, t, index, lua.LNil)
	if inside := partsOf(t); index == len(inside.Array) {
		inside.Array = inside.Array[:index-1] // gopher-lua's Len steps over final holes one by one
	}
}

// Len returns #t: an index whose value is not nil, while the next one's is.
func Len(t *lua.LTable) int {
	inside := partsOf(t)
	array := inside.Array
	present := len(array)
	if present < cap(array) || present > 0 && isNil(array[present-1]) {
		present = 0
		for absent := cap(array); absent-present > 1; {
			if middle := int(uint(present+absent) >> 1); middle <= len(array) && !isNil(array[middle-1]) {
				present = middle
			} else {
				absent = middle
			}
		}
	}
	if present < len(array) || len(inside.Keys) == 0 {
		return present
	}
	return borderAfter(t, present)
}

// borderAfter doubles an index until it finds a nil, and searches the last gap.
func borderAfter(t *lua.LTable, present int) int {
	has := func(index int) bool { return !isNil(GetInt(t, index)) }
	absent := present + 1
	for ; has(absent); present, absent = absent, 2*absent {
		if absent >= maxArray {
			// Only a table made for the purpose gets here. Count from its start.
			for present = 0; has(present + 1); present++ {
			}
			return present
		}
	}
	for absent-present > 1 {
		if middle := present + (absent-present)/2; has(middle) {
			present = middle
		} else {
			absent = middle
		}
	}
	return present
}
