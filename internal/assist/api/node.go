package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/table"
)

// A node is a value in a description, whether that came as JSON or as a table.
type node struct {
	kind    string // "object", "list", "string", or the name of another type
	line    int    // 0 in a table
	text    string
	members map[string]*node
	items   []*node
}

func readJSON(text string) (*node, error) {
	data := []byte(text)
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		offset := len(data)
		if syntaxError, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = max(int(syntaxError.Offset)-1, 0)
		}
		return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:offset], []byte("\n")), err)
	}
	reader := jsonReader{data: data, decoder: json.NewDecoder(bytes.NewReader(data)), line: 1}
	reader.decoder.UseNumber()
	return reader.value()
}

// A jsonReader builds nodes from JSON that is known to be valid.
type jsonReader struct {
	data    []byte
	decoder *json.Decoder
	line    int // at counted
	counted int64
}

// value returns nil for null.
func (r *jsonReader) value() (*node, error) {
	token, err := r.decoder.Token()
	if err != nil {
		return nil, err
	}
	offset := r.decoder.InputOffset()
	r.line += bytes.Count(r.data[r.counted:offset], []byte("\n"))
	r.counted = offset
	switch token := token.(type) {
	case string:
		return &node{kind: "string", line: r.line, text: token}, nil
	case json.Number:
		return &node{kind: "number", line: r.line}, nil
	case bool:
		return &node{kind: "boolean", line: r.line}, nil
	case json.Delim:
		if token == '[' {
			return r.contents(&node{kind: "list", line: r.line})
		}
		return r.contents(&node{kind: "object", line: r.line, members: map[string]*node{}})
	}
	return nil, nil
}

func (r *jsonReader) contents(n *node) (*node, error) {
	for r.decoder.More() {
		item, err := r.value()
		if err != nil {
			return nil, err
		}
		if n.members == nil {
			n.items = append(n.items, item)
		} else if n.members[item.text], err = r.value(); err != nil {
			return nil, err
		}
	}
	_, err := r.decoder.Token()
	return n, err
}

// These bound a description given as a table, which may hold cycles or share
// its parts exponentially often.
const (
	maxTableDepth  = 200
	maxTableValues = 1_000_000
)

// A tableReader builds nodes from Lua values.
type tableReader struct{ values int }

func (r *tableReader) value(value lua.LValue, depth int) (*node, error) {
	if r.values++; r.values > maxTableValues {
		return nil, fmt.Errorf("the description has more than %d values", maxTableValues)
	}
	tbl, ok := value.(*lua.LTable)
	if !ok {
		return &node{kind: value.Type().String(), text: lua.LVAsString(value)}, nil
	}
	if depth > maxTableDepth {
		return nil, errors.New(`the description contains itself or is nested too deeply: use namedTypes and {type = "ref", name = ...}`)
	}
	n := &node{kind: "object", members: map[string]*node{}}
	var err error
	for key, member := range table.Hashed(tbl) {
		if name, ok := key.(lua.LString); ok && err == nil {
			n.members[string(name)], err = r.value(member, depth+1)
		}
	}
	for i := 1; err == nil && table.GetInt(tbl, i) != lua.LNil; i++ {
		var item *node
		item, err = r.value(table.GetInt(tbl, i), depth+1)
		n.kind, n.items = "list", append(n.items, item)
	}
	return n, err
}
