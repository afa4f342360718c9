package cjson

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

type decoder struct {
	*instance
	L     *lua.LState
	text  string
	at    int
	fault string // what is wrong with the token at d.at

	// The contents of the tables that have not ended. Each is made at its end,
	// when its size is known.
	pending []lua.LValue
	visits  int
}

func (d *decoder) document() (lua.LValue, error) {
	if len(d.text) >= 2 && (d.text[0] == 0 || d.text[1] == 0) {
		return nil, refusal("JSON parser does not support UTF-16 or UTF-32")
	}
	value, err := d.value(0)
	if err == nil && d.peek() != 0 {
		err = d.expected("the end")
	}
	return value, err
}

// expected returns the error for the token at d.at.
func (d *decoder) expected(wanted string) error {
	first := d.peek()
	at, found := d.at, ""
	if i := strings.IndexByte("{}[]:,\x00", first); i >= 0 {
		found = [...]string{"T_OBJ_BEGIN", "T_OBJ_END", "T_ARR_BEGIN", "T_ARR_END", "T_COLON", "T_COMMA", "T_END"}[i]
	} else if value := d.scalar(first); value == nil {
		at, found = d.at, d.fault
	} else if value == d.null {
		found = "T_NULL"
	} else {
		found = "T_" + strings.ToUpper(value.Type().String())
	}
	return refuse("Expected %s but found %s at character %d", wanted, found, at+1)
}

// value reads a value that lies within so many tables.
func (d *decoder) value(depth int) (lua.LValue, error) {
	if d.visits++; d.visits%pollEvery == 0 {
		vm.Poll(d.L)
	}
	first := d.peek()
	start := d.at
	if first != '[' && first != '{' {
		if value := d.scalar(first); value != nil {
			return value, nil
		}
		d.at = start
		return nil, d.expected("value")
	}
	d.at++
	if depth++; depth > min(d.decodeDepth, maxDepth) {
		return nil, refuse("Found too many nested data structures (%d) at character %d", depth, d.at)
	}
	if first == '[' {
		return d.array(depth)
	}
	return d.object(depth)
}

// accepts reads a punctuation mark if it comes next.
func (d *decoder) accepts(mark byte) bool {
	found := d.peek() == mark
	if found {
		d.at++
	}
	return found
}

func (d *decoder) hold(value lua.LValue) {
	if len(d.pending) == cap(d.pending) {
		d.pending = strbuf.Grow(d.L, d.pending, 16)
	}
	d.pending = append(d.pending, value)
}

func (d *decoder) array(depth int) (lua.LValue, error) {
	base := len(d.pending)
	for !d.accepts(']') {
		if len(d.pending) > base && !d.accepts(',') {
			return nil, d.expected("comma or array end")
		}
		item, err := d.value(depth)
		if err != nil {
			return nil, err
		}
		d.hold(item)
	}
	items := d.pending[base:]
	t := table.New(d.L, len(items), 0)
	table.SetList(d.L, t, 0, items)
	if d.pending = d.pending[:base]; d.markArrays == on {
		t.Metatable = d.arrayMetatable
	}
	return t, nil
}

func (d *decoder) object(depth int) (lua.LValue, error) {
	base := len(d.pending)
	for !d.accepts('}') {
		if len(d.pending) > base && !d.accepts(',') {
			return nil, d.expected("comma or object end")
		}
		key := d.key()
		if key == nil {
			return nil, d.expected("object key string")
		}
		if !d.accepts(':') {
			return nil, d.expected("colon")
		}
		value, err := d.value(depth)
		if err != nil {
			return nil, err
		}
		d.hold(key)
		d.hold(value)
	}
	members := d.pending[base:]
	t := table.New(d.L, 0, len(members)/2)
	for i := 0; i < len(members); i += 2 {
		table.Set(d.L, t, members[i], members[i+1])
	}
	d.pending = d.pending[:base]
	return t, nil
}

// key returns nil, and reads nothing, unless a sound string comes next.
func (d *decoder) key() lua.LValue {
	if d.peek() != '"' {
		return nil
	}
	start := d.at
	key := d.string(true)
	if key == nil {
		d.at = start
	}
	return key
}
