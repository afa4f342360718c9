package console

import (
	"fmt"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/debugger"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/lua/bytecode"
)

const threadNote = "it cannot hit in a thread that only Go holds,\nunless the host passes that to Server.Use or loads the code with lua51.Load"

func (c hostAccess) BlindSpots(point *debugger.Point) (notes []string) {
	owner := c.owner
	if !owner.sharesStates() {
		return nil
	}
	var barred, deaf []string
	var refusal error
	for _, state := range owner.states.All() {
		switch err := state.Permissions().Under(owner.config.Policy).Debugger; {
		case !owner.states.Pooled() || state == c.known:
		case err != nil:
			barred, refusal = append(barred, strconv.Itoa(state.ID)), err
		case state.Deaf():
			deaf = append(deaf, strconv.Itoa(state.ID))
		}
	}
	if len(barred) > 0 {
		notes = append(notes, fmt.Sprintf("it cannot hit in state %s: %v", strings.Join(barred, ", "), refusal))
	}
	if len(deaf) > 0 {
		notes = append(notes, fmt.Sprintf("it cannot hit in state %s before its next use: %v", strings.Join(deaf, ", "), states.ErrDeaf))
	}
	switch code := c.codeOf(point); {
	case code == nil && !owner.toldOfThreads.Swap(true):
		notes = append(notes, "(if gopher-lua compiles this code, "+threadNote+")")
	case code != nil && bytecode.Original(code) == nil:
		notes = append(notes, "(gopher-lua compiled this code, so "+threadNote+")")
	}
	return notes
}

// codeOf returns a function of the chunk that a breakpoint is in, or nil. It
// looks in one state, and waits for none.
func (c hostAccess) codeOf(point *debugger.Point) (code *lua.FunctionProto) {
	switch registry := c.owner.states; {
	case c.HasState():
		code = point.Code(c.L)
	case !registry.Pooled() || c.owner.executor != nil: // an idle state may still be the host's
	default:
		for _, state := range registry.All() {
			if state.TryBorrow(func() { code = point.Code(state.L) }) {
				break
			}
		}
	}
	return code
}
