package pretty

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/text/theme"
)

// A Style is a way to lay a value out. Its text is its name in Lua.
type Style string

// The styles. The JSON ones give strictly valid JSON, or an error.
const (
	Lua        Style = "lua"         // Lua syntax, on one line where that fits
	Inline     Style = "inline"      // Lua syntax, on one line
	Expanded   Style = "expanded"    // Lua syntax, an item per line
	Outline    Style = "outline"     // indentation only
	JSON       Style = "json"        // an item per line
	InlineJSON Style = "inline_json" // on one line
)

// A KeyOrder arranges the keys that follow a table's array part.
type KeyOrder string

// The key orders.
const (
	Sorted   KeyOrder = "sorted"   // numbers, strings, booleans, then the rest
	Inserted KeyOrder = "inserted" // as pairs visits them
)

// Colors gives a colour, such as "bold red", "208" or "#ff8800", to each of
// "nil", "boolean", "number", "string", "function", "table", "userdata", "key"
// and "comment". What it leaves out is not coloured.
type Colors map[string]string

// DefaultColors returns the colours of the prompt.
func DefaultColors() Colors { return theme.Default().Styles() }

// Options says how to format. The zero value shows everything, in the Lua
// style, 80 columns wide and without colour.
type Options struct {
	// Layout.
	Style    Style
	KeyOrder KeyOrder
	Indent   int // columns for each level; 0 means 2
	Width    int // of a line; 0 means 80
	Column   int // how much of the first line is already taken

	// Limits, where 0 means none. The text says how much they left out.
	Depth        int // levels of tables
	Items        int // entries of each table
	StringLength int // bytes of each string
	// Lines bounds the whole text. Long strings inside tables are cut, and then
	// the deepest tables closed, until it fits or only the outermost is open.
	Lines int

	// What is shown.
	Indices    bool   // write [1] = before the items of the array part
	Metatables bool   // show each table's metatable as its last entry
	Raw        bool   // ignore __tostring and Formatters, imply NoGoValues, and so run no code
	NoGoValues bool   // show a userdata by its address, not by the Go value in it
	AllDigits  bool   // write whole numbers up to 2^53 in full, where tostring has 14 digits
	Signatures bool   // show the parameters of built-in and described functions
	Name       string // what paths start with; "" means "value"
	Colors     Colors
	// Formatters maps a metatable to a function that takes a value with that
	// metatable and returns its text. It comes before __tostring.
	Formatters map[*lua.LTable]lua.LValue
}

const (
	maxIndent = 32
	// maxSize is as good as no limit, and leaves room to multiply by a little.
	maxSize = math.MaxInt32 / 16
)

// withDefaults checks the options and fills in what they leave at zero.
func (o Options) withDefaults() (Options, error) {
	o.Style, o.KeyOrder = cmp.Or(o.Style, Lua), cmp.Or(o.KeyOrder, Sorted)
	o.Indent, o.Width = cmp.Or(o.Indent, 2), min(cmp.Or(o.Width, 80), maxSize)
	o.Name = cmp.Or(o.Name, "value")
	switch {
	case !slices.Contains([]Style{Lua, Inline, Expanded, Outline, JSON, InlineJSON}, o.Style):
		return o, fmt.Errorf("unknown style %q (valid: lua, inline, expanded, outline, json, inline_json)", o.Style)
	case o.KeyOrder != Sorted && o.KeyOrder != Inserted:
		return o, fmt.Errorf("unknown key order %q (valid: sorted, inserted)", o.KeyOrder)
	case min(o.Indent, o.Width, o.Column, o.Depth, o.Items, o.StringLength, o.Lines) < 0:
		return o, errors.New("an indent, width, column or limit cannot be negative")
	case o.Indent > maxIndent:
		return o, fmt.Errorf("an indent of %d is too wide (at most %d)", o.Indent, maxIndent)
	}
	if o.isJSON() {
		// JSON is the data alone.
		o.Raw, o.Indices, o.Metatables = true, false, false
	}
	return o, nil
}

func (o *Options) isJSON() bool { return o.Style == JSON || o.Style == InlineJSON }

func (c Colors) palette() (palette theme.Palette, err error) {
	for _, role := range slices.Sorted(maps.Keys(c)) {
		if err := palette.Set(role, c[role]); err != nil {
			return palette, err
		}
	}
	return palette, nil
}
