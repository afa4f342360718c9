package help

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/luals"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// Define adds an API description: JSON in the format of .luacompleterc, or a
// LuaLS definition file. After an error nothing has been added.
func Define(L *lua.LState, data []byte) error {
	d := definer{definitions: luals.New()}
	if err := d.add(luals.File{}, data); err != nil {
		return err
	}
	d.finish(L)
	return nil
}

// DefineTable is Define for a table in the shape of the JSON.
func DefineTable(L *lua.LState, table *lua.LTable) error {
	description, err := api.ParseTable(table)
	if err == nil {
		api.Of(L).Define(description)
	}
	return err
}

// DefineFile is Define for a file, or for the Lua files in and below a folder.
func DefineFile(L *lua.LState, path string) (warnings []string, err error) {
	d := definer{definitions: luals.New()}
	if info, statError := os.Stat(path); statError == nil && info.IsDir() {
		err = d.addFolder(path)
	} else {
		err = d.addFile(path, filepath.Base(path))
	}
	if err != nil {
		return d.warnings, err // which may explain it
	}
	if !d.declares {
		d.warnings = append(d.warnings, path+": nothing is declared there")
	}
	d.finish(L)
	return d.warnings, nil
}

// A definer gathers the files of one description.
type definer struct {
	definitions *luals.Definitions
	json        api.Description
	declares    bool
	warnings    []string
}

func (d *definer) finish(L *lua.LState) {
	api.Of(L).Define(d.json)
	api.Of(L).Define(d.definitions.Description())
}

func (d *definer) addFolder(folder string) error {
	found := false
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, filepath.FromSlash(name))
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
		case err != nil:
			return fmt.Errorf("%s: %w", folder, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || !isLuaFile(name):
			return nil
		}
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil
		}
		found = true
		return d.addFile(path, name)
	})
	if err == nil && !found {
		return fmt.Errorf("%s: the folder holds no .lua file", folder)
	}
	return err
}

func isLuaFile(path string) bool { return strings.EqualFold(filepath.Ext(path), ".lua") }

// addFile is given the file's name below the folder that was asked for.
func (d *definer) addFile(path, name string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	module := strings.ReplaceAll(strings.TrimSuffix(name, filepath.Ext(name)), "/", ".")
	for _, suffix := range [...]string{".d", ".init"} {
		module = strings.TrimSuffix(module, suffix)
	}
	if err := d.add(luals.File{Path: path, Module: module}, data); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func (d *definer) add(file luals.File, data []byte) error {
	if _, is := compile.Precompiled(data); is {
		return errors.New("a precompiled file has no comments to read")
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return err
	}
	lines := textfile.Lines(text)
	if i := slices.IndexFunc(lines, func(line string) bool { return !utf8.ValidString(line) }); i >= 0 {
		d.warnings = append(d.warnings, fmt.Sprintf("%s: line %d is not UTF-8, and was read as Latin-1; save the file as UTF-8", file.Path, i+1))
	}
	file.Text = textfile.UTF8(strings.Join(lines, "\n"))
	start := strings.TrimSpace(file.Text)
	declares := true
	if !strings.HasPrefix(start, "{") && (isLuaFile(file.Path) || strings.HasPrefix(start, "--") || strings.Contains(start, "\n---")) {
		declares, err = d.definitions.Add(file)
	} else {
		d.json, err = api.ParseJSON(file.Text)
	}
	d.declares = d.declares || declares
	return err
}
