// Forkhost tries each way into gluap, and prints how it was refused.
package main

import (
	"context"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/pretty"
	"github.com/gluap-lua/gluap/repl"
)

func main() {
	L, ctx := lua.NewState(), context.Background()
	second := func(_ string, err error) error { return err }
	for _, attempt := range []func() error{
		func() error { _, err := lua51.Load(L, "return 1 + 1", "=test"); return err },
		func() error { _, err := lua51.LoadFile(L, "missing.lua"); return err },
		func() error { return lua51.Close(L) },
		func() error { return second(pretty.Format(ctx, L, L.G.Global, pretty.Options{})) },
		func() error { return second(pretty.Serialize(L.NewTable())) },
		func() error { return repl.Define(L, []byte("{}")) },
		func() error { return repl.ListenAndServe(ctx, "", L, repl.Options{}) },
		func() error { lua51.NewState(lua51.Options{}); return nil },
		func() error { complete.Line(ctx, L, "pr", 2, complete.Options{}); return nil },
		func() error { repl.New(L, repl.Options{}); return nil },
		func() error { repl.NewServer(repl.Options{}); return nil },
	} {
		report(attempt)
	}
}

func report(attempt func() error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			fmt.Println("panic:", thrown)
		}
	}()
	fmt.Println("error:", attempt())
}
