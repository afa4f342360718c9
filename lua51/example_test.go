package lua51_test

import (
	"fmt"
	"log"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
)

func Example() {
	L := lua51.NewState(lua51.Options{})
	defer lua51.Close(L)

	chunk, err := lua51.Load(L, `local a, b = ...; a, b = b, a; return a .. " " .. b / 3`, "=example")
	if err != nil {
		log.Fatal(err)
	}
	if err := L.CallByParam(lua.P{Fn: chunk, NRet: 1, Protect: true}, lua.LNumber(1), lua.LNumber(2)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(L.Get(-1))
	// Output: 2 0.33333333333333
}
