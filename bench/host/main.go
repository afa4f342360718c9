// Host runs a script as a Go program with a lua51 state would, for the
// benchmark's -gluap flag. It serves the sections programs and vm.
package main

import (
	"fmt"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: host script")
		os.Exit(2)
	}
	if err := run(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(path string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	L := lua51.NewState(lua51.Options{SparseTables: true})
	defer L.Close()
	script, err := lua51.Load(L, string(source), "@"+path)
	if err != nil {
		return err
	}
	return L.CallByParam(lua.P{Fn: script, Protect: true})
}
