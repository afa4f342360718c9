package command

import (
	"context"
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

// editCommands is .edit, which may go on to load or reload what was edited.
type editCommands struct{ editConsole }

type editConsole interface {
	fileConsole
	Session
}

func (c editCommands) edit(argument string) error {
	if err := c.Permissions().Programs; err != nil {
		return err
	}
	if argument == "" {
		c.editCode(c.LastInput())
		return nil
	}
	fn, err := help.Function(c.HelpScope(), argument)
	if err == nil {
		return c.editFunction(fn)
	}
	path, pathErr := filePath(c.Permissions(), argument)
	if pathErr != nil {
		return pathErr
	}
	// A misspelt function should not become a new file.
	if _, missing := os.Stat(path); missing != nil && filepath.Ext(path) != ".lua" && path == filepath.Base(path) {
		return fmt.Errorf("%w, and there is no file of that name", err)
	}
	return c.editFile(path, 0, func() error { return fileCommands{c}.load(argument) })
}

func (c editCommands) editFunction(fn *lua.LFunction) error {
	definition, err := help.Source(c.HelpScope(), fn)
	if err != nil {
		return err
	}
	source, typed := bytecode.SourceText(fn.Proto)
	path, inFile := strings.CutPrefix(bytecode.ChunkName(fn.Proto), "@")
	switch {
	case inFile:
		// Running a main script again could do anything, so only modules are reloaded.
		return c.editFile(path, definition.Line, func() error {
			if module := moduleIn(c.State(), path); module != "" {
				return reloadCommands{c}.reload(module)
			}
			c.Note("saved; .load %s runs it", path)
			return nil
		})
	case typed:
		c.editCode(source)
	default:
		c.editCode(definition.Text)
	}
	return nil
}

func (c editCommands) editCode(source string) {
	var edited string
	c.Later(func(ctx context.Context) (err error) {
		edited, err = c.Screen().Edit(ctx, front.Document{Text: source})
		return err
	}, func() error {
		if strings.TrimSpace(edited) == "" || strings.TrimSpace(edited) == strings.TrimSpace(source) {
			c.Note("no change, so nothing was run")
			return nil
		}
		c.Println(highlight.Paint(edited, c.Palette()))
		c.Enter(edited)
		return nil
	})
}

// editFile calls changed if the user changes the file.
func (c editCommands) editFile(path string, line int, changed func() error) error {
	before, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot %w", err)
	}
	var after string
	c.Later(func(ctx context.Context) (err error) {
		after, err = c.Screen().Edit(ctx, front.Document{Path: path, Text: string(before), Line: line})
		return err
	}, func() error {
		if after == string(before) {
			c.Note("no change, so nothing was run")
			return nil
		}
		return changed()
	})
	return nil
}
