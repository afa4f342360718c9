// A host in a module of its own.
package main

import (
	"context"
	"log"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/repl"
)

func main() {
	L := lua.NewState()
	defer L.Close()
	L.SetGlobal("answer", lua.LNumber(41))
	if err := repl.New(L, repl.Options{Name: "host"}).Run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
