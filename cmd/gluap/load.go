package main

import (
	"fmt"
	"io"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/source"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/lua51"
)

// loadScript compiles a file, or standard input. A syntax error may have a hint.
func loadScript(L *lua.LState, path string, isStdin bool) (*lua.LFunction, error) {
	if !isStdin {
		script, err := lua51.LoadFile(L, path)
		if err != nil && wantsHints() {
			err = withHint(err, help.SuggestInFile(help.Scope{L: L}, path, err.Error()))
		}
		return script, err
	}
	saved, err := io.ReadAll(stdio.Stdin(L))
	if err != nil {
		return nil, compile.FileError("read", "stdin", err)
	}
	code, err := compile.Decode(saved)
	if err != nil {
		return nil, fmt.Errorf("stdin: %w", err)
	}
	return loadCode(L, code, "=stdin")
}

// loadCode compiles code that is in no file, and keeps its text for hints and stops.
func loadCode(L *lua.LState, code, chunkName string) (*lua.LFunction, error) {
	fn, err := lua51.Load(L, code, chunkName)
	switch {
	case err != nil && wantsHints():
		err = withHint(err, help.SuggestSyntax(help.Scope{L: L}, code, err))
	case err == nil && !chunk.IsBinary(code):
		source.Keep(fn.Proto, code)
	}
	return fn, err
}

// readCode returns the contents of a file of code, or else of standard input.
func readCode(path string, isStdin bool) ([]byte, error) {
	if !isStdin {
		return compile.ReadFile(path)
	}
	saved, err := io.ReadAll(os.Stdin)
	return saved, compile.FileError("read", "stdin", err)
}
