// Package capture lends a state's standard streams and os.exit to a console for
// the length of one job, and then puts them back.
package capture

import (
	"slices"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/stdio"
	"github.com/gluap-lua/gluap/internal/vm"
)

// Begin points L at streams until restore is called. Calls nest. Meanwhile exit
// stands in for os.exit, and should end the context of the running code.
func Begin(L *lua.LState, streams front.Streams, exit func(code int)) (restore func()) {
	exitNow := func(code int) {
		exit(code)
		vm.Stop(L)
	}
	stdin := streams.Stdin
	if streams.StdinFile != nil {
		stdin = streams.StdinFile // which child programs can share
	}
	var undo []func()
	if restoreStreams, ours := stdio.Redirect(L, stdin, streams.Stdout, streams.Stderr); ours {
		undo = []func(){restoreStreams, func() { stdio.Flush(L) }, stdio.OnExit(L, exitNow)}
	} else {
		undo = append(patchStockLibraries(L, streams, exitNow), lendStockInput(L, streams.Stdin))
	}
	return func() {
		for _, step := range slices.Backward(undo) {
			step()
		}
	}
}
