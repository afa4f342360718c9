// Command gluap runs Lua 5.1 programs in place of lua, and is an interactive
// prompt with completion, help and a debugger. docs/command-line.md describes it.
package main

import (
	"fmt"
	"os"
)

func main() { os.Exit(run(os.Args)) }

func run(args []string) (status int) {
	f, err := parseFlags(args)
	switch {
	case err != nil:
		complain(err)
		fmt.Fprint(os.Stderr, usage)
		return 1
	case f.help:
		fmt.Print(usage)
		return 0
	case f.compile != 0:
		return compileFiles(f)
	case f.attach != "":
		return attach(f)
	}
	dialect, err := f.chooseDialect()
	switch {
	case err != nil:
		complain(err)
		return 1
	case f.check:
		return check(dialect, f.args[f.script:])
	}
	return interpret(f, dialect)
}

func complain(err error) { fmt.Fprintln(os.Stderr, "gluap:", err) }
