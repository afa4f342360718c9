package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// A Dialect is a variant of the language. The zero value is Lua 5.1.
type Dialect uint8

// The dialects.
const (
	Lua51 Dialect = iota
	LuaJIT
	// anyDialect only lexes. It finds LuaJIT's tokens, but for "0xF..x", so that
	// every program that is valid in either dialect has its true ones.
	anyDialect
)

var dialectNames = []string{Lua51: "lua51", LuaJIT: "luajit"}

// String returns the name that ParseDialect takes.
func (d Dialect) String() string { return dialectNames[d] }

// ParseDialect returns the dialect of a name. The empty one is Lua 5.1's, and
// so is what comes with an error.
func ParseDialect(name string) (Dialect, error) {
	if i := slices.Index(dialectNames, strings.ToLower(name)); i >= 0 || name == "" {
		return Dialect(max(i, 0)), nil
	}
	return Lua51, fmt.Errorf("unknown dialect '%s' (known: %s)", name, strings.Join(dialectNames, ", "))
}
