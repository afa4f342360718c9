package command

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// fileCommands are .load and .save.
type fileCommands struct{ fileConsole }

type fileConsole interface {
	Output
	Printer
	Evaluator
	Memory
}

func (c fileCommands) load(argument string) error {
	path, err := filePath(c.Permissions(), argument)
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
		c.Keep(c.Evaluate(source, "@"+path))
		return nil
	}
	precompiled, err := compile.Load(c.State(), source, "@"+path)
	if err == nil {
		values, _ := c.Call(precompiled)
		c.Show(values)
	}
	return err
}

func (c fileCommands) save(argument string) error { return c.write(argument, os.O_EXCL) }

func (c fileCommands) overwrite(argument string) error { return c.write(argument, os.O_TRUNC) }

func (c fileCommands) write(argument string, mode int) error {
	path, err := filePath(c.Permissions(), argument)
	if err != nil {
		return err
	}
	kept, dropped := c.Inputs().Counts()
	if kept == 0 {
		return errors.New("there is nothing to save yet")
	}
	_, resultsName := c.Results()
	script := c.Inputs().Script(resultsName)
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
	c.Note("saved %s to %s", display.Count(kept, "input"), path)
	if dropped > 0 {
		c.Note("the script lacks the first %s, which the console no longer has", display.Count(dropped, "input"))
	}
	// Only a prompt can have more than 200 locals, for one thing.
	if _, err := compile.Load(c.State(), script, "@"+path); err != nil {
		c.Note("run it with .load, since as a script it has an error: %v", err)
	}
	return nil
}
