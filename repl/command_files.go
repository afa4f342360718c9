package repl

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/bytecode"
	"github.com/gluap-lua/gluap/internal/compile"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/help"
	"github.com/gluap-lua/gluap/internal/highlight"
	"github.com/gluap-lua/gluap/internal/reload"
	"github.com/gluap-lua/gluap/internal/syntax"
	"github.com/gluap-lua/gluap/internal/textfile"
)

// unquoted lets an argument be written as a Lua string too.
func unquoted(argument string) string {
	tokens := syntax.Tokens(argument)
	if len(tokens) > 0 && tokens[0].Kind == syntax.String && !tokens[0].Unfinished && tokens[0].End == len(argument) {
		return tokens[0].StringValue(argument)
	}
	return argument
}

// filePath reads a command's argument as a path, which may start with "~/".
func (t *turn) filePath(argument string) (string, error) {
	path := unquoted(argument)
	switch {
	case !t.powers.files:
		return "", errNoFiles
	case path == "":
		return "", errUsage
	}
	if inHome, ok := strings.CutPrefix(path, "~/"); ok {
		home, err := os.UserHomeDir()
		return filepath.Join(home, inHome), err
	}
	return path, nil
}

func (t *turn) loadCommand(argument string) error {
	path, err := t.filePath(argument)
	if err != nil {
		return err
	}
	saved, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot %w", err)
	}
	source, err := textfile.Decode(saved)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, err)
	}
	if strings.HasPrefix(source, "#") {
		source = "--" + source
	}
	if !strings.Contains(source[:min(len(source), 256)], "\x1bLua") {
		result := t.evaluate(source, "@"+path)
		t.record(source, result, t.show(result.values))
		return nil
	}
	precompiled, err := compile.LoadFile(t.L, path)
	if err == nil {
		values, _ := t.call(precompiled)
		t.show(values)
	}
	return err
}

func (t *turn) saveCommand(argument string) error { return t.save(argument, os.O_EXCL) }

func (t *turn) overwriteCommand(argument string) error { return t.save(argument, os.O_TRUNC) }

func (t *turn) save(argument string, mode int) error {
	path, err := t.filePath(argument)
	if err != nil {
		return err
	}
	kept, dropped := t.transcript.Counts()
	if kept == 0 {
		return errors.New("there is nothing to save yet")
	}
	script := t.transcript.Script(t.settings.Results)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists (.save! overwrites it)", path)
	} else if err != nil {
		return fmt.Errorf("cannot %w", err)
	}
	_, err = file.WriteString(script)
	if err = errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("cannot %w", err)
	}
	t.note("saved %s to %s", plural(kept, "input"), path)
	if dropped > 0 {
		t.note("the script lacks the first %s, which the console no longer has", plural(dropped, "input"))
	}
	// Only a prompt can have more than 200 locals, for one thing.
	if _, err := compile.Load(t.L, script, "@"+path); err != nil {
		t.note("run it with .load, since as a script it has an error: %v", err)
	}
	return nil
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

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

// moduleIn returns the name of the loaded module that a file holds, or "".
func (t *turn) moduleIn(path string) string {
	loaded := loadedModules(t.L)
	templates, _ := rawField(t.L.G.Global.RawGetString("package"), "path").(lua.LString)
	for template := range strings.SplitSeq(string(templates), ";") {
		before, after, _ := strings.Cut(template, "?")
		name, starts := strings.CutPrefix(path, before)
		name, ends := strings.CutSuffix(name, after)
		name = strings.ReplaceAll(filepath.ToSlash(name), "/", ".")
		if starts && ends && loaded != nil && loaded.RawGetString(name) != lua.LNil {
			return name
		}
	}
	return ""
}

func (t *turn) reloadCommand(argument string) error {
	name, loaded := unquoted(argument), loadedModules(t.L)
	switch {
	case !t.powers.modules || loaded == nil:
		return errNoModules
	case name == "":
		return errUsage
	}
	old := loaded.RawGetString(name)
	loaded.RawSetString(name, lua.LNil)
	values, failure := t.call(t.L.G.Global.RawGetString("require"), lua.LString(name))
	if failure != nil || len(values) == 0 {
		loaded.RawSetString(name, old)
		return nil
	}
	oldTable, wasTable := old.(*lua.LTable)
	freshTable, isTable := values[0].(*lua.LTable)
	switch {
	case wasTable && isTable:
		reload.Merge(oldTable, freshTable)
		loaded.RawSetString(name, old)
		t.note("reloaded module '%s'", name)
	case old == lua.LNil:
		t.note("loaded module '%s'", name)
	case old == values[0]:
		t.note("reloaded module '%s'", name)
	default:
		t.note("reloaded module '%s'; it is not a table, so require it again for the new value", name)
	}
	return nil
}
