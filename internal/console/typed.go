package console

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// This file has what sets typed code apart from a file: a paste may be several
// inputs, a bare word may be a command, and a likely slip gets a remark.

// Enter runs code as if it were typed. No command may follow it.
func (j *job) Enter(source string) {
	pieces, rest := j.reader().Split(source)
	if rest != "" {
		pieces = []string{source}
	}
	j.enterPieces(source, pieces)
}

func (j *job) reader() input.Reader {
	r := input.Reader{Dialect: compile.DialectOf(j.L)}
	if s := j.session; s != nil {
		r.Prompts = [2]string{s.prompt.First, s.prompt.Continuation}
	}
	return r
}

// enterTyped runs code, and returns the lines from the first command on. It
// leaves a transcript's inputs to the task, since a stop may want some of them.
func (j *job) enterTyped(typed string) (rest string) {
	if inputs, is := j.reader().Transcript(typed); is {
		j.pasted = inputs
		return ""
	}
	pieces, rest := j.reader().Split(typed)
	if !j.enterPieces(strings.TrimSuffix(typed, rest), pieces) {
		return ""
	}
	return rest
}

// enterPieces stops at the first that fails, as a program would.
func (j *job) enterPieces(source string, pieces []string) (ok bool) {
	for _, piece := range pieces {
		if !j.bare().Answer(piece) {
			j.lastInput = source
			if !j.enterPiece(piece) {
				return false
			}
		}
		if j.ctx.Err() != nil {
			return false
		}
	}
	return true
}

func (j *job) enterPiece(code string) (ok bool) {
	j.noteNames(code)
	result := j.Evaluate(code, "")
	if result.Input == nil {
		return false
	}
	if name := j.settings.Results; name != "" && j.ctx.Err() == nil && j.results.MistakenForLatest(code, name, !result.OK) {
		// As results, these values would take the place of the one that was meant.
		for _, value := range result.Values {
			j.printer().showValue("", value)
		}
		j.record(result, 0)
		j.Remark(name + " holds all the results; the latest is " + name + "[-1]")
	} else {
		j.Keep(result)
	}
	if j.ctx.Err() == nil {
		j.Remark(help.Remark(j.HelpScope(), code))
		j.Remark(j.bare().NextHint(code))
	}
	return result.OK
}

func (j *job) bare() command.Bare { return command.NewBare(j.forCommands()) }

// IsVariable reports whether a name is a local, or a global that is not nil. The
// error of a strict mode counts as nil.
func (j *job) IsVariable(name string) bool {
	in := j.Scope()
	if in.Cell(name) != nil {
		return true
	}
	key := lua.LString(name)
	if value := resolve.New(j.HelpScope()).GlobalMembers().Peek(key).Live; value != nil {
		return value != lua.LNil
	}
	value, _ := j.callHook(j.L.NewFunction(func(L *lua.LState) int {
		L.Push(vm.Index(L, in.Globals, key))
		return 1
	}))
	return value != lua.LNil
}
