// Minimal opens a console on a stock gopher-lua state.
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
	L.SetGlobal("greet", L.NewFunction(func(L *lua.LState) int {
		L.Push(lua.LString("hello, " + L.CheckString(1)))
		return 1
	}))

	if err := repl.New(L, repl.Options{Name: "minimal"}).Run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
