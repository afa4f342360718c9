// Package capture lends a state's standard streams and os.exit to a console for
// the length of one job, and then puts them back.
package capture

import (
	"io"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/stdio"
	"github.com/gluap-lua/gluap/internal/vm"
)

// Target says where to send things. A nil field leaves that thing alone.
type Target struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Exit stands in for os.exit. It should end the context of the running code.
	Exit func(code int)
}

// Begin points L at target until restore is called. Calls nest.
func Begin(L *lua.LState, target Target) (restore func()) {
	if exit := target.Exit; exit != nil {
		target.Exit = func(code int) {
			exit(code)
			vm.Stop(L)
		}
	}
	var undo []func()
	if restoreStreams, ours := stdio.Redirect(L, target.Stdin, target.Stdout, target.Stderr); ours {
		undo = append(undo, restoreStreams, func() { stdio.Flush(L) })
		if target.Exit != nil {
			undo = append(undo, stdio.OnExit(L, target.Exit))
		}
	} else {
		undo = patchStockLibraries(L, target)
	}
	return func() {
		for _, step := range slices.Backward(undo) {
			step()
		}
	}
}
