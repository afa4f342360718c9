package main

import (
	"errors"
	"fmt"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/lua51"
)

// check compiles files without running them.
func check(dialect syntax.Dialect, paths []string) (status int) {
	L := lua51.NewState(lua51.Options{Dialect: lua51.Dialect(dialect.String())})
	for _, path := range paths {
		if err := checkFile(L, path); err != nil {
			fmt.Fprintln(os.Stderr, err)
			status = 1
		}
	}
	return status
}

func checkFile(L *lua.LState, path string) error {
	_, err := loadScript(L, path, path == "-")
	if problem, ok := errors.AsType[*syntax.Error](err); ok && path != "-" {
		// Lua's own message shortens a long path, which an editor could not open.
		return fmt.Errorf("%s:%d: %s", path, problem.Line, problem.Message)
	}
	return err
}
