// Stock runs a script on gopher-lua as it comes, for the benchmark to compare with.
package main

import (
	"fmt"
	"os"

	lua "github.com/yuin/gopher-lua"
)

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: stock script [args]")
		os.Exit(2)
	}
	L := lua.NewState()
	arguments := L.NewTable()
	for _, argument := range os.Args[2:] {
		arguments.Append(lua.LString(argument))
	}
	L.SetGlobal("arg", arguments)
	if err := L.DoFile(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
