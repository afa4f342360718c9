package main

import (
	"fmt"
	"os"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/version"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

const dialectVariable = "GLUAP_DIALECT"

// chooseDialect returns that of --dialect, or else that of the environment.
func (f flags) chooseDialect() (syntax.Dialect, error) {
	if f.dialectName != "" || f.ignoreEnvironment {
		return syntax.ParseDialect(f.dialectName)
	}
	dialect, err := syntax.ParseDialect(os.Getenv(dialectVariable))
	if err != nil {
		err = fmt.Errorf("%s: %w", dialectVariable, err)
	}
	return dialect, err
}

// asksForLuaJITItself reports whether an error is about a global that people
// expect of the dialect. That is explained in a log too.
func asksForLuaJITItself(L *lua.LState, message string) bool {
	return compile.DialectOf(L) == syntax.LuaJIT &&
		(strings.HasSuffix(message, "global 'jit' (a nil value)") || strings.HasSuffix(message, "global 'ffi' (a nil value)"))
}

// banner starts as lua's does, since tools read the version from it.
func banner(dialect syntax.Dialect) string {
	text := "Lua 5.1.5 (gluap " + version.Number
	if dialect != syntax.Lua51 {
		text += ", " + dialect.String() + " dialect"
	}
	return text + ")"
}
