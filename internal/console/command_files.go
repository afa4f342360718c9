package console

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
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
	saved, err := compile.ReadFile(path)
	if err != nil {
		return err
	}
	source, err := compile.Decode(saved)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, err)
	}
	if !chunk.IsBinary(source) {
		result := t.evaluate(source, "@"+path)
		t.record(source, result, t.show(result.values))
		return nil
	}
	precompiled, err := compile.Load(t.L, source, "@"+path)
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
