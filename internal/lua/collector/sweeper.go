package collector

import (
	"slices"
	"time"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/traverse"
)

const (
	// A sweep looks at so many objects near the roots, and at so many of those
	// that any one leads to, which keeps it short in a heap of any size.
	sweptObjects, sweptNeighbours = 20000, 2000

	shortestWait, longestWait = 5 * time.Millisecond, 10 * time.Second
)

// A sweeper keeps a cache that is never traversed from remembering every key it
// ever had. That takes two steps, since a traversal may be at a deleted key
// until the table gains a new one.
type sweeper struct {
	tidied []weak.Pointer[lua.LTable] // waiting for the second step
	wait   time.Duration
}

// start tidies the tables whose keys are mostly deleted ones. It reports
// whether there were any.
func (s *sweeper) start(L *lua.LState) (found bool) {
	s.tidied, s.wait = nil, shortestWait
	queue := []lua.LValue{L, L.G.MainThread, L.G.Global, L.G.Registry}
	seen := map[lua.LValue]bool{}
	for i := 0; i < len(queue); i++ {
		if t, ok := queue[i].(*lua.LTable); ok && traverse.MostlyDeleted(t) {
			traverse.Tidy(t)
			s.tidied, found = append(s.tidied, weak.Make(t)), true
		}
		room := min(sweptNeighbours, sweptObjects-len(queue))
		if room <= 0 {
			continue
		}
		eachStrongReference(queue[i], func(value lua.LValue) {
			if room > 0 && isObject(value) && !seen[value] {
				seen[value], queue = true, append(queue, value)
				room--
			}
		})
	}
	return found
}

// finish frees the deleted keys of the tidied tables that have gained a key, and
// has due called after a longer wait if there are others.
func (s *sweeper) finish(due func()) {
	s.tidied = slices.DeleteFunc(s.tidied, func(pointer weak.Pointer[lua.LTable]) bool {
		t := pointer.Value()
		return t == nil || traverse.Release(t)
	})
	if len(s.tidied) > 0 && s.wait < longestWait {
		time.AfterFunc(s.wait, due)
		s.wait *= 2
	}
}
