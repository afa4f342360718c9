package tablib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// A sorter is a median-of-three quicksort. The order in which it leaves equal
// items shows in what programs print, so it makes the very comparisons that
// lua5.1 makes. It works on the table itself, which a comparison may change.
type sorter struct {
	L           *lua.LState
	list        *lua.LTable
	order       *lua.LFunction // nil for "<"
	comparisons int
}

func sort(L *lua.LState) int {
	s := sorter{L: L, list: arg.Table(L, 1)}
	if !arg.IsNil(L, 2) {
		s.order = arg.Function(L, 2)
	}
	s.sort(1, table.Len(s.list))
	return 0
}

// sort recurses only into the smaller side, which keeps it shallow.
func (s *sorter) sort(low, high int) {
	for low < high {
		s.arrange(low, high)
		if high-low < 2 {
			return
		}
		middle := low + (high-low)/2
		if !s.arrange(low, middle) {
			s.arrange(middle, high)
		}
		if high-low < 3 {
			return
		}
		split := s.partition(low, middle, high)
		if split-low < high-split {
			s.sort(low, split-1)
			low = split + 1
		} else {
			s.sort(split+1, high)
			high = split - 1
		}
	}
}

// arrange swaps two items if they are out of order, and reports whether it did.
func (s *sorter) arrange(i, j int) bool {
	wrong := s.less(table.GetInt(s.list, j), table.GetInt(s.list, i))
	if wrong {
		s.swap(i, j)
	}
	return wrong
}

// partition splits the range around its middle item, and returns where that
// ends up. The two ends are on their right sides already, and stop the scans;
// a scan that gets past one proves the order inconsistent.
func (s *sorter) partition(low, middle, high int) int {
	pivot, parked := table.GetInt(s.list, middle), high-1
	s.swap(middle, parked)
	for left, right := low+1, parked-1; ; left, right = left+1, right-1 {
		for ; s.less(table.GetInt(s.list, left), pivot); left++ {
			s.require(left <= high)
		}
		for ; s.less(pivot, table.GetInt(s.list, right)); right-- {
			s.require(right >= low)
		}
		if right < left {
			s.swap(parked, left)
			return left
		}
		s.swap(left, right)
	}
}

func (s *sorter) require(consistent bool) {
	if !consistent {
		vm.Raise(s.L, "invalid order function for sorting")
	}
}

func (s *sorter) swap(i, j int) {
	a, b := table.GetInt(s.list, i), table.GetInt(s.list, j)
	table.SetInt(s.L, s.list, i, b)
	table.SetInt(s.L, s.list, j, a)
}

func (s *sorter) less(a, b lua.LValue) bool {
	if s.comparisons++; s.comparisons%pollEvery == 0 {
		vm.Poll(s.L)
	}
	if s.order != nil {
		return lua.LVAsBool(vm.Apply(s.L, s.order, a, b))
	}
	return vm.Less(s.L, a, b)
}
