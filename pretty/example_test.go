package pretty_test

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/pretty"
)

func ExampleFormat() {
	L := lua.NewState()
	defer L.Close()
	L.DoString(`player = {name = "x", scores = {3, 1, 4}}`)

	for _, style := range []pretty.Style{pretty.Lua, pretty.InlineJSON} {
		text, _ := pretty.Format(context.Background(), L, L.GetGlobal("player"), pretty.Options{Style: style})
		fmt.Println(text)
	}
	// Output:
	// { name = "x", scores = { 3, 1, 4 } }
	// {"name": "x", "scores": [3, 1, 4]}
}

func ExampleSerialize() {
	L := lua.NewState()
	defer L.Close()
	L.DoString(`data = {1/3, ok = true}`)

	chunk, _ := pretty.Serialize(L.GetGlobal("data"))
	fmt.Println(chunk)
	// Output: return {0.3333333333333333, ok = true}
}
