package main

import (
	"errors"
	"fmt"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// errReported ends the run with status 1 and no further message.
var errReported = errors.New("already reported")

// wantsHints is false where a program may be reading the errors.
func wantsHints() bool { return tty.IsTerminal(os.Stderr) }

func withHint(err error, hint string) error {
	if hint == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, hint)
}

// hintFor explains an error whose frames are still live in thread.
func hintFor(thread *lua.LState, value lua.LValue) string {
	message, ok := value.(lua.LString)
	if !ok || !wantsHints() && !asksForLuaJITItself(thread, string(message)) {
		return ""
	}
	return help.Suggest(help.Scope{L: thread}, string(message), vm.Stack(thread))
}

// uncaught words an error that has ended a chunk.
func (in *interpreter) uncaught(failure *vm.Error) error {
	message := failure.Error()
	switch failure.Value.Type() {
	case lua.LTNil:
		return errReported // test runners end so, after their own report
	case lua.LTString, lua.LTNumber:
	default:
		if text, err := in.console.Describe(in.ctx, failure.Value); err == nil {
			message = text
		}
	}
	return errors.New(message + "\n" + vm.Traceback(failure.Frames))
}
