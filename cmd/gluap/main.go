// Command gluap runs Lua 5.1 programs in place of lua, and is an interactive
// prompt with completion, help and a debugger. docs/command-line.md describes it.
package main

import (
	"fmt"
	"os"

	"github.com/gluap-lua/gluap/internal/console/version"
)

// banner starts as lua's does, since tools read the version from it.
const banner = "Lua 5.1.5 (gluap " + version.Number + ")"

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
	case f.check:
		return check(f.args[f.script:])
	case f.attach != "":
		return attach(f)
	}
	return interpret(f)
}

func complain(err error) { fmt.Fprintln(os.Stderr, "gluap:", err) }
