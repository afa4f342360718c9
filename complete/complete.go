// Package complete finds what may follow the cursor in a line of Lua, from the
// live values of any gopher-lua state.
package complete

import (
	"context"

	lua "github.com/yuin/gopher-lua"
)

// Line completes line at cursor, a byte offset.
func Line(ctx context.Context, L *lua.LState, line string, cursor int, options Options) Result {
	return Result{Start: cursor, End: cursor}
}
