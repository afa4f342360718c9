package table

import (
	"hash/maphash"
	"math"
	"math/bits"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// A packed table has no maps. Keys holds its entries in order of arrival, each
// a key and then its value. A deleted entry has the value nil, and stays until
// the list is full, since a traversal may be at it. Short lists are scanned;
// a longer one has an odd capacity, and a directory in its very last place.

const (
	scanned      = 8 // the most entries that need no directory
	firstEntries = 4
	// Making room for an integer key means counting the array, so a table whose
	// keys come and go keeps room for at least this share of its array's length.
	arrayShare = 64
)

// A directory finds entries by the hashes of their keys.
type directory struct {
	// A slot is 0, or holds 1 + an entry's number in as many bits as it takes to
	// index slots, and its hash's higher bits in the rest.
	slots []uint32
	live  int // entries that are not deleted
	first int // a place before which all entries are deleted; traversals move it on
}

func (*directory) String() string       { return "directory" }
func (*directory) Type() lua.LValueType { return lua.LTNil }

func (t *parts) directory() *directory {
	if size := cap(t.Keys); size&1 != 0 {
		return t.Keys[:size][size-1].(*directory)
	}
	return nil
}

// The seed keeps anyone from choosing keys that collide. The order of a
// traversal does not depend on it.
var (
	stringSeed = maphash.MakeSeed()
	bitsSeed   = maphash.String(stringSeed, "")
)

func hashString(text string) uint32 { return uint32(maphash.String(stringSeed, text)) }

func hashBits(x uint64) uint32 {
	high, low := bits.Mul64(x^bitsSeed, 0x9e3779b97f4a7c15)
	return uint32((high ^ low) * 0xbf58476d1ce4e5b9 >> 32)
}

// hashNumber adds a zero, which makes -0 hash as 0 does.
func hashNumber(n lua.LNumber) uint32 { return hashBits(math.Float64bits(float64(n) + 0)) }

func hashOf(key lua.LValue) uint32 {
	switch k := key.(type) {
	case lua.LString:
		return hashString(string(k))
	case lua.LNumber:
		return hashNumber(k)
	case lua.LBool:
		if k {
			return 1
		}
		return 0
	}
	return hashBits(uint64(mirror.Address(&key)))
}

// probe yields the places of the entries whose keys may have a hash.
func (d *directory) probe(hash uint32) func(yield func(at int) bool) {
	return func(yield func(at int) bool) {
		mask := uint32(len(d.slots) - 1)
		for i := hash & mask; d.slots[i] != 0; i = (i + 1) & mask {
			if entry := d.slots[i] ^ hash&^mask; entry <= mask && !yield(2*int(entry-1)) {
				return
			}
		}
	}
}

func (d *directory) enter(hash uint32, at int) {
	mask := uint32(len(d.slots) - 1)
	i := hash & mask
	for d.slots[i] != 0 {
		i = (i + 1) & mask
	}
	d.slots[i] = hash&^mask | uint32(at/2+1)
}

// find returns the place of key in Keys, or -1. The entry may be a deleted one.
func (t *parts) find(key lua.LValue) int {
	switch key := key.(type) {
	case lua.LString:
		return t.findString(string(key))
	case lua.LNumber:
		return t.findNumber(key)
	case *lua.LNilType:
		return -1
	}
	_, isBool := key.(lua.LBool)
	matches := func(at int) bool { return mirror.Identical(t.Keys[at], key) || isBool && t.Keys[at] == key }
	if d := t.directory(); d != nil {
		for at := range d.probe(hashOf(key)) {
			if matches(at) {
				return at
			}
		}
		return -1
	}
	for at := 0; at < len(t.Keys); at += 2 {
		if matches(at) {
			return at
		}
	}
	return -1
}

func (t *parts) findString(name string) int {
	if d := t.directory(); d != nil {
		return t.findHashedString(d, name, hashString(name))
	}
	return t.scanForString(name)
}

func (t *parts) findHashedString(d *directory, name string, hash uint32) int {
	for at := range d.probe(hash) {
		if key, ok := t.Keys[at].(lua.LString); ok && string(key) == name {
			return at
		}
	}
	return -1
}

func (t *parts) scanForString(name string) int {
	keys := t.Keys
	for at := 0; at < len(keys); at += 2 {
		// A last letter tells most names apart without a call.
		if key, ok := keys[at].(lua.LString); ok && len(key) == len(name) &&
			(len(key) == 0 || key[len(key)-1] == name[len(key)-1] && string(key) == name) {
			return at
		}
	}
	return -1
}

func (t *parts) findNumber(n lua.LNumber) int {
	if d := t.directory(); d != nil {
		for at := range d.probe(hashNumber(n)) {
			if key, ok := t.Keys[at].(lua.LNumber); ok && key == n {
				return at
			}
		}
		return -1
	}
	for at := 0; at < len(t.Keys); at += 2 {
		if key, ok := t.Keys[at].(lua.LNumber); ok && key == n {
			return at
		}
	}
	return -1
}

func (t *parts) valueAt(at int) lua.LValue {
	if at < 0 {
		return lua.LNil
	}
	return t.Keys[at+1]
}

func (t *parts) setValueAt(at int, value lua.LValue) {
	wasDeleted := isNil(t.Keys[at+1])
	t.Keys[at+1] = value
	if wasDeleted == isNil(value) {
		return
	}
	switch d := t.directory(); {
	case d == nil:
	case wasDeleted:
		d.live++
		d.first = min(d.first, at)
	default:
		d.live--
	}
}

func (t *parts) entryCount() (count int) {
	if d := t.directory(); d != nil {
		return d.live
	}
	for at := 1; at < len(t.Keys); at += 2 {
		if !isNil(t.Keys[at]) {
			count++
		}
	}
	return count
}

func (t *parts) hashedIsFull() bool {
	if t.hasMaps() {
		return len(t.Keys) == cap(t.Keys)
	}
	return len(t.Keys)+2 > cap(t.Keys)
}

func (t *parts) addEntry(key, value lua.LValue) {
	if len(t.Keys)+2 > cap(t.Keys) {
		t.growEntries(key)
	}
	at := len(t.Keys)
	t.Keys = t.Keys[:at+2]
	t.Keys[at], t.Keys[at+1] = key, value
	if d := t.directory(); d != nil {
		d.enter(hashOf(key), at)
		d.live++
	}
}

func (t *parts) growEntries(key lua.LValue) {
	live := t.entryCount()
	wanted := live + 1
	if 2*live < len(t.Keys) {
		wanted = max(wanted+live/2, len(t.Array)/arrayShare)
	}
	if _, isNumber := key.(lua.LNumber); !isNumber {
		wanted = max(wanted, firstEntries)
	}
	t.refit(1 << bits.Len(uint(wanted-1)))
}

// refit drops the deleted entries, and makes room for so many in all.
func (t *parts) refit(entries int) {
	old, d := t.Keys, t.directory()
	switch {
	case entries == cap(old)/2:
		t.Keys = old[:0]
	case entries > scanned:
		t.Keys = make([]lua.LValue, 0, 2*entries+1)
		d = &directory{slots: make([]uint32, 2<<bits.Len(uint(entries-1)))}
		t.Keys[:2*entries+1][2*entries] = d
	default:
		t.Keys, d = make([]lua.LValue, 0, 2*entries), nil
	}
	for at := 0; at < len(old); at += 2 {
		if !isNil(old[at+1]) {
			t.Keys = append(t.Keys, old[at], old[at+1])
		}
	}
	if entries == cap(old)/2 {
		clear(old[len(t.Keys):])
	} else {
		vacate(old)
	}
	if d != nil {
		d.live, d.first = len(t.Keys)/2, 0
		t.reindex(d)
	}
}

func (t *parts) reindex(d *directory) {
	clear(d.slots)
	for at := 0; at < len(t.Keys); at += 2 {
		if !isNil(t.Keys[at]) {
			d.enter(hashOf(t.Keys[at]), at)
		}
	}
}
