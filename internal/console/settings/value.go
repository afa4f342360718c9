package settings

import (
	"fmt"
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A Setting is one named value.
type Setting struct {
	Name, Summary string
	Value
}

// A Value reads and writes a variable. Without Set it is read-only.
type Value struct {
	Get func() lua.LValue
	Set func(lua.LValue) error
}

// A Table lists settings.
type Table []Setting

// Names returns the settings' names, sorted.
func (t Table) Names() []string {
	names := make([]string, len(t))
	for i, s := range t {
		names[i] = s.Name
	}
	slices.Sort(names)
	return names
}

// Get returns a setting's value, or nil if there is none of that name.
func (t Table) Get(name lua.LValue) lua.LValue {
	if s := t.find(name); s != nil {
		return s.Get()
	}
	return lua.LNil
}

// Set changes a setting.
func (t Table) Set(name, value lua.LValue) error {
	s := t.find(name)
	switch {
	case s == nil:
		guess := ""
		if nearest := help.Nearest(name.String(), t.Names()); nearest != "" {
			guess = fmt.Sprintf(" (did you mean '%s'?)", nearest)
		}
		return fmt.Errorf("unknown setting '%s'%s; the settings are: %s", name, guess, strings.Join(t.Names(), ", "))
	case s.Set == nil:
		return fmt.Errorf("setting '%s' is read-only", name)
	}
	if err := s.Set(value); err != nil {
		return fmt.Errorf("bad value for '%s': %w", name, err)
	}
	return nil
}

func (t Table) find(name lua.LValue) *Setting {
	for i := range t {
		if name == lua.LString(t[i].Name) {
			return &t[i]
		}
	}
	return nil
}

// Expected is the error for a value that is not what valid describes.
func Expected(valid string, got lua.LValue) error {
	shown := got.Type().String()
	switch got := got.(type) {
	case lua.LString:
		shown += " " + display.Quote(display.Prefix(string(got), 40))
	case lua.LNumber:
		shown += " " + number.Format(float64(got))
	}
	return fmt.Errorf("%s expected, got %s", valid, shown)
}

// Flag is true or false.
func Flag(variable *bool) Value { return flag(variable, false) }

// Unless is a Flag that is true while its variable is false.
func Unless(variable *bool) Value { return flag(variable, true) }

func flag(variable *bool, inverted bool) Value {
	return Value{
		Get: func() lua.LValue { return lua.LBool(*variable != inverted) },
		Set: func(value lua.LValue) error {
			on, ok := value.(lua.LBool)
			if !ok {
				return Expected("boolean (true or false)", value)
			}
			*variable = bool(on) != inverted
			return nil
		},
	}
}

// Text is a string.
func Text(variable *string) Value {
	return Value{
		Get: func() lua.LValue { return lua.LString(*variable) },
		Set: func(value lua.LValue) error {
			text, ok := value.(lua.LString)
			if !ok {
				return Expected("string", value)
			}
			*variable = string(text)
			return nil
		},
	}
}

// OptionalText is a string, or false for an empty variable.
func OptionalText(variable *string) Value {
	return Value{
		Get: func() lua.LValue {
			if *variable == "" {
				return lua.LFalse
			}
			return lua.LString(*variable)
		},
		Set: func(value lua.LValue) error {
			text, ok := value.(lua.LString)
			if !ok && lua.LVAsBool(value) {
				return Expected("string or false", value)
			}
			*variable = string(text)
			return nil
		},
	}
}

// Choice is one of a few strings.
func Choice[Name ~string](variable *Name, choices ...Name) Value {
	return Value{
		Get: func() lua.LValue { return lua.LString(*variable) },
		Set: func(value lua.LValue) error {
			if text, _ := value.(lua.LString); slices.Contains(choices, Name(text)) {
				*variable = Name(text)
				return nil
			}
			return Expected(fmt.Sprintf("one of %q", choices), value)
		},
	}
}

// Count is a whole number from 1 to most.
func Count(variable *int, most int) Value {
	return Value{
		Get: func() lua.LValue { return lua.LNumber(*variable) },
		Set: func(value lua.LValue) error {
			if !isCount(value, float64(most)) {
				return Expected(fmt.Sprintf("whole number from 1 to %d", most), value)
			}
			*variable = int(value.(lua.LNumber))
			return nil
		},
	}
}

// Limit is a positive whole number, or false for a variable of 0.
func Limit(variable *int) Value {
	return Value{
		Get: func() lua.LValue {
			if *variable == 0 {
				return lua.LFalse
			}
			return lua.LNumber(*variable)
		},
		Set: func(value lua.LValue) error {
			switch {
			case isCount(value, math.MaxInt32):
				*variable = int(value.(lua.LNumber))
			case lua.LVIsFalse(value) || isCount(value, math.Inf(1)):
				*variable = 0
			default:
				return Expected("positive whole number or false", value)
			}
			return nil
		},
	}
}

func isCount(value lua.LValue, most float64) bool {
	n, _ := value.(lua.LNumber)
	return 1 <= n && float64(n) <= most && float64(n) == math.Floor(float64(n))
}

// Guarded refuses to set v while check fails for the new value.
func Guarded(v Value, check func(lua.LValue) error) Value {
	return Value{Get: v.Get, Set: func(value lua.LValue) error {
		if err := check(value); err != nil {
			return err
		}
		return v.Set(value)
	}}
}
