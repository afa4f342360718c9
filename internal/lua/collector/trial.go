package collector

import (
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A trial holds objects by weak pointers alone while Go collects, with
// stand-ins in their places.
//
// A finalizer needs its proxy, and all that the proxy leads to, after they have
// been found dead. Their stand-ins are therefore twins, which take over their
// contents: a survivor gets those back, and otherwise the twin is the object
// from then on. An emptied original cannot keep another alive, so cycles do not
// hide a death.
type trial struct {
	originals  map[lua.LValue]func() lua.LValue // by stand-in; gives Go's nil for the dead
	twins      map[lua.LValue]bool
	cells      map[*lua.Upvalue]weak.Pointer[lua.Upvalue] // by twin
	proxies    []*lua.LUserData                           // or their stand-ins
	weakTables []weak.Pointer[lua.LTable]                 // those with stand-ins in them
}

func beginTrial(m *marker, proxies []*lua.LUserData, weakTables []weak.Pointer[lua.LTable]) *trial {
	t := &trial{
		originals: map[lua.LValue]func() lua.LValue{},
		twins:     map[lua.LValue]bool{},
		cells:     map[*lua.Upvalue]weak.Pointer[lua.Upvalue]{},
	}
	standIns := t.makeTwins(m, proxies)
	standIn := func(value lua.LValue) lua.LValue {
		if !m.unreached(value) || t.originals[value] != nil {
			return value
		}
		if standIns[value] == nil {
			blank := new(lua.LUserData)
			standIns[value], t.originals[blank] = blank, weakly(value)
		}
		return standIns[value]
	}
	for _, p := range proxies {
		t.proxies = append(t.proxies, standIn(p).(*lua.LUserData))
	}
	weaken := func(holder *lua.LTable) {
		keys, values := weakness(holder)
		if (keys || values) && (replaceEntries(holder, pick(keys, standIn), pick(values, standIn)) || t.twins[holder]) {
			t.weakTables = append(t.weakTables, weak.Make(holder))
		}
	}
	for _, p := range weakTables {
		if table := p.Value(); table != nil { // one that has a twin is empty now
			weaken(table)
		}
	}
	for twin := range t.twins {
		if table, ok := twin.(*lua.LTable); ok {
			weaken(table)
		}
	}
	return t
}

// makeTwins moves the contents of unreached proxies with finalizers, and of the
// unreached objects that they lead to, into twins, which it returns by original.
func (t *trial) makeTwins(m *marker, proxies []*lua.LUserData) map[lua.LValue]lua.LValue {
	twinOf := map[lua.LValue]lua.LValue{}
	var queue []lua.LValue
	reach := func(value lua.LValue) {
		if m.unreached(value) && twinOf[value] == nil {
			if twin := blankTwin(value); twin != nil {
				twinOf[value], t.originals[twin], t.twins[twin] = twin, weakly(value), true
				queue = append(queue, value)
			}
		}
	}
	for _, p := range proxies {
		if finalizerOf(p) != lua.LNil {
			reach(p)
		}
	}
	for i := 0; i < len(queue); i++ {
		eachStrongReference(queue[i], reach)
	}

	toTwin := func(value lua.LValue) lua.LValue {
		if isObject(value) && twinOf[value] != nil {
			return twinOf[value]
		}
		return value
	}
	cellTwins := map[*lua.Upvalue]*lua.Upvalue{}
	toCellTwin := func(cell *lua.Upvalue) *lua.Upvalue {
		if cell == nil || !cell.IsClosed() || !t.twins[toTwin(objectIn(cell))] && cellTwins[cell] == nil {
			return cell
		}
		if cellTwins[cell] == nil {
			twin := &mirror.Upvalue{Value: toTwin(cell.Value()), Closed: true}
			cellTwins[cell], t.cells[twin.Cell()] = twin.Cell(), weak.Make(cell)
			cell.SetValue(lua.LNil)
		}
		return cellTwins[cell]
	}
	for _, original := range queue {
		switch original := original.(type) {
		case *lua.LTable:
			table.Forget(original, m.unreached)
		case *lua.LFunction:
			unlinkClosedUpvalues(original)
		}
		move(twinOf[original], original)
		replaceReferences(twinOf[original], toTwin, toCellTwin)
	}
	return twinOf
}

// objectIn returns the value of cell if that is an object, or else Go's nil.
func objectIn(cell *lua.Upvalue) lua.LValue {
	if value := cell.Value(); isObject(value) {
		return value
	}
	return nil
}

// end undoes the trial for the survivors, and sorts the proxies into those
// that live on and those whose finalizers are due.
func (t *trial) end() (living, dying []*lua.LUserData) {
	held := t.heldTwins()
	// restore gives the object that a stand-in is for, or nil if it is gone.
	restore := func(value lua.LValue) lua.LValue {
		if !isObject(value) || t.originals[value] == nil {
			return value
		}
		if original := t.originals[value](); original != nil {
			return original
		}
		if t.twins[value] {
			return value
		}
		return lua.LNil
	}
	isDying := func(value lua.LValue) bool {
		p, ok := value.(*lua.LUserData)
		return ok && t.twins[p] && !held[p]
	}
	// As in 5.1, a proxy leaves weak values before its finalizer runs, but stays
	// a weak key until the next collection.
	restoreValue := func(value lua.LValue) lua.LValue {
		if isDying(value) {
			return lua.LNil
		}
		return restore(value)
	}
	restoreCell := func(cell *lua.Upvalue) *lua.Upvalue {
		if original := t.cells[cell].Value(); original != nil {
			return original
		}
		return cell
	}

	for _, p := range t.weakTables {
		if table := p.Value(); table != nil {
			_, values := weakness(table)
			replaceEntries(table, restore, pick(values, restoreValue))
		}
	}
	for _, standIn := range t.proxies {
		if p, ok := restore(standIn).(*lua.LUserData); isDying(standIn) {
			dying = append(dying, p)
		} else if ok {
			living = append(living, p)
		}
	}
	for twin := range t.cells {
		twin.SetValue(restore(twin.Value()))
		restoreCell(twin).SetValue(twin.Value())
	}
	for twin := range t.twins {
		replaceReferences(twin, restore, restoreCell)
	}
	for twin := range t.twins {
		if original := restore(twin); original != twin {
			move(original, twin)
		}
	}
	return living, dying
}

// heldTwins returns the twins of survivors, and the twins that those lead to.
func (t *trial) heldTwins() map[lua.LValue]bool {
	held := map[lua.LValue]bool{}
	var queue []lua.LValue
	reach := func(value lua.LValue) {
		if isObject(value) && t.twins[value] && !held[value] {
			held[value] = true
			queue = append(queue, value)
		}
	}
	// From here on the survivors are held strongly, or a later collection could
	// change the verdict half way.
	for standIn, weakOriginal := range t.originals {
		original := weakOriginal()
		t.originals[standIn] = func() lua.LValue { return original }
		if original != nil {
			reach(standIn)
		}
	}
	for twin, original := range t.cells {
		if original.Value() != nil {
			reach(twin.Value())
		}
	}
	for i := 0; i < len(queue); i++ {
		eachStrongReference(queue[i], reach)
	}
	return held
}

func weakly(object lua.LValue) func() lua.LValue {
	switch object := object.(type) {
	case *lua.LTable:
		return weakPointer(object)
	case *lua.LFunction:
		return weakPointer(object)
	case *lua.LUserData:
		return weakPointer(object)
	}
	return weakPointer(object.(*lua.LState))
}

func weakPointer[T any, P interface {
	*T
	lua.LValue
}](object P) func() lua.LValue {
	pointer := weak.Make((*T)(object))
	return func() lua.LValue {
		if object := pointer.Value(); object != nil {
			return P(object)
		}
		return nil
	}
}

// pick returns replace if wanted, or else the function that replaces nothing.
func pick(wanted bool, replace func(lua.LValue) lua.LValue) func(lua.LValue) lua.LValue {
	if wanted {
		return replace
	}
	return func(value lua.LValue) lua.LValue { return value }
}
