package console

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

func (t *turn) editCommand(argument string) error {
	if !t.powers.programs {
		return errNoPrograms
	}
	if argument == "" {
		t.editCode(t.lastInput)
		return nil
	}
	fn, err := help.Function(t.helpScope(), argument)
	if err == nil {
		return t.editFunction(fn)
	}
	path, pathErr := t.filePath(argument)
	if pathErr != nil {
		return pathErr
	}
	// A misspelt function should not become a new file.
	if _, missing := os.Stat(path); missing != nil && filepath.Ext(path) != ".lua" && path == filepath.Base(path) {
		return fmt.Errorf("%w, and there is no file of that name", err)
	}
	return t.editFile(path, 0, func() error { return t.loadCommand(argument) })
}

func (t *turn) editFunction(fn *lua.LFunction) error {
	definition, err := help.Source(t.helpScope(), fn)
	if err != nil {
		return err
	}
	source, typed := bytecode.SourceText(fn.Proto)
	path, inFile := strings.CutPrefix(bytecode.ChunkName(fn.Proto), "@")
	switch {
	case inFile:
		// Running a main script again could do anything, so only modules are reloaded.
		return t.editFile(path, definition.Line, func() error {
			if module := t.moduleIn(path); module != "" {
				return t.reloadCommand(module)
			}
			t.note("saved; .load %s runs it", path)
			return nil
		})
	case typed:
		t.editCode(source)
	default:
		t.editCode(definition.Text)
	}
	return nil
}

func (t *turn) editCode(source string) {
	t.later = func() error {
		edited, err := t.screen.Edit(t.ctx, front.Document{Text: source})
		switch {
		case err != nil:
			return err
		case strings.TrimSpace(edited) == "" || strings.TrimSpace(edited) == strings.TrimSpace(source):
			t.note("no change, so nothing was run")
			return nil
		}
		t.println(highlight.Paint(edited, t.colors.out))
		return t.touch(func() { t.evaluateAndShow(edited) })
	}
}

// editFile calls changed, with the state in hand, if the user changes the file.
func (t *turn) editFile(path string, line int, changed func() error) error {
	before, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot %w", err)
	}
	t.later = func() error {
		after, err := t.screen.Edit(t.ctx, front.Document{Path: path, Text: string(before), Line: line})
		switch {
		case err != nil:
			return err
		case after == string(before):
			t.note("no change, so nothing was run")
			return nil
		}
		return t.touch(func() { t.fail(changed()) })
	}
	return nil
}
