// Package results numbers and keeps the values that a prompt has shown, within
// a bound on their memory.
package results

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Large values share a budget, apart from the latest few. Small ones are bound
// by their count, so showing one big table never costs the user a number.
const (
	largeSize   = 64 << 10
	largeBudget = 64 << 20
	largeAlways = 2
)

// maxHoles bounds the dropped values at the front of a table, each of which
// still takes a slot of gopher-lua's array.
const maxHoles = 1 << 14

// A Store is the table behind "_".
type Store struct {
	Table *lua.LTable
	state *lua.LState

	// Value n is values[n-offset]. That is Table itself until it has maxHoles,
	// and then a table that its __index reads.
	values    *lua.LTable
	offset    int
	metatable *lua.LTable // of both

	count  int // of values added so far
	oldest int // no lower number is kept
	large  []entry
}

type entry struct{ number, size int }

// New returns an empty store. In its table, -1 is the latest value.
func New(L *lua.LState) *Store {
	s := &Store{Table: table.New(L, 0, 0), state: L, metatable: table.New(L, 0, 3), oldest: 1}
	table.SetString(s.state, s.metatable, "__index", L.NewFunction(func(L *lua.LState) int {
		L.Push(s.Index(s.Table, L.Get(2)))
		return 1
	}))
	s.values, s.Table.Metatable = s.Table, s.metatable
	return s
}

// Index is the __index of the store's table, for those who must run no code.
// For any other table it returns Go's nil.
func (s *Store) Index(t *lua.LTable, key lua.LValue) lua.LValue {
	if t != s.Table {
		return nil
	}
	number, ok := key.(lua.LNumber)
	if !ok {
		return lua.LNil
	}
	if number < 0 {
		number += lua.LNumber(s.count + 1)
	}
	return table.Get(s.values, number-lua.LNumber(s.offset))
}

// SetWeak says whether a collection may take values that only the store holds.
func (s *Store) SetWeak(weak bool) {
	mode := lua.LNil
	if weak {
		mode = lua.LString("v")
	}
	table.SetString(s.state, s.metatable, "__mode", mode)
}

// Count returns the number of the latest value.
func (s *Store) Count() int { return s.count }

// Latest returns the latest value.
func (s *Store) Latest() lua.LValue { return s.Index(s.Table, lua.LNumber(-1)) }

// Add keeps value and returns its number. At most limit values stay.
func (s *Store) Add(value lua.LValue, limit int) int {
	s.count++
	s.set(s.count, value)
	for ; s.oldest <= s.count-limit; s.oldest++ {
		s.set(s.oldest, lua.LNil)
	}
	if s.oldest-s.offset > maxHoles {
		s.dropHoles()
	}
	s.large = slices.DeleteFunc(s.large, func(e entry) bool { return e.number < s.oldest })
	if size := estimate(value, sampleDepth); size >= largeSize {
		s.large = append(s.large, entry{s.count, size})
		s.shedLarge()
	}
	return s.count
}

func (s *Store) set(number int, value lua.LValue) {
	table.SetInt(s.state, s.values, number-s.offset, value)
}

func (s *Store) dropHoles() {
	moved := table.New(s.state, 0, 0)
	moved.Metatable = s.metatable
	for number := s.oldest; number <= s.count; number++ {
		table.SetInt(s.state, moved, number-s.oldest+1, table.GetInt(s.values, number-s.offset))
		s.set(number, lua.LNil)
	}
	s.values, s.offset = moved, s.oldest-1
	table.SetString(s.state, s.metatable, "values", moved) // where a collection finds it, if it is weak
}

func (s *Store) shedLarge() {
	total := 0
	for _, e := range s.large {
		total += e.size
	}
	for total > largeBudget && len(s.large) > largeAlways {
		s.set(s.large[0].number, lua.LNil)
		total -= s.large[0].size
		s.large = s.large[1:]
	}
}

const (
	sampleDepth = 3
	sampleSize  = 4
	sizeCeiling = 1 << 30 // sampling a cyclic table overestimates without bound
)

// estimate guesses the bytes that value holds from a few of its entries, since
// walking all of a big table would slow the prompt.
func estimate(value lua.LValue, depth int) int {
	if text, ok := value.(lua.LString); ok {
		return len(text)
	}
	inner := func(values []lua.LValue, count, overhead int) int {
		sum := 0
		for _, sample := range values {
			sum += estimate(sample, depth-1) / len(values)
		}
		return int(min(float64(count)*float64(overhead+sum), sizeCeiling/4))
	}
	if depth == 0 {
		return 0
	}
	switch value := value.(type) {
	case *lua.LFunction:
		var upvalues []lua.LValue
		for _, cell := range value.Upvalues {
			if cell != nil && cell.IsClosed() && len(upvalues) < sampleSize {
				upvalues = append(upvalues, cell.Value())
			}
		}
		return inner(upvalues, len(upvalues), 64)
	case *lua.LTable:
		items := table.Array(value)
		return inner(items[:min(len(items), sampleSize)], len(items), 24) + inner(someFields(value), table.HashedCount(value), 128)
	}
	return 0
}

func someFields(t *lua.LTable) []lua.LValue {
	var values []lua.LValue
	for _, value := range table.Hashed(t) {
		if values = append(values, value); len(values) == 2*sampleSize {
			break
		}
	}
	return values
}
