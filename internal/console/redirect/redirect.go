// Package redirect lends a state's standard streams and os.exit to a console for
// the length of one job, and then puts them back.
package redirect

import (
	"io"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Begin points L at streams until restore is called. Calls nest. Meanwhile exit
// stands in for os.exit, and should end the context of the running code. With
// mayRunCode, an __index function of the globals is asked for what they lack.
func Begin(L *lua.LState, streams front.Streams, mayRunCode bool, exit func(code int)) (restore func()) {
	exitNow := func(code int) {
		exit(code)
		vm.Stop(L)
	}
	stdin := streams.Stdin
	if streams.StdinFile != nil {
		stdin = streams.StdinFile // which child programs can share
	}
	c := &changes{mayRunCode: mayRunCode}
	restoreStreams, ours := stdio.Redirect(L, stdin, streams.Stdout, streams.Stderr)
	if !ours {
		c.patchStock(L, streams, exitNow)
		return c.undo
	}
	c.add(restoreStreams, func() { stdio.Flush(L) }, stdio.OnExit(L, exitNow))
	if exit := sandbox.Field(c.global(L, "os"), "exit"); arg.IsStock(exit) {
		c.replace(exit, exitBy(exitNow))
	}
	if hosts := c.global(L, "print"); streams.Stdout != nil && (!arg.IsStandard(hosts) || arg.IsStock(hosts)) {
		c.replace(hosts, printTo(streams.Stdout))
	}
	return c.undo
}

// changes holds the steps that undo some changes, in the order they were made.
type changes struct {
	steps      []func()
	mayRunCode bool
}

func (c *changes) add(undo ...func()) { c.steps = append(c.steps, undo...) }

func (c *changes) undo() {
	for _, step := range slices.Backward(c.steps) {
		step()
	}
}

// wrap changes a Go function in place, which also reaches "local print = print".
// It leaves any other value alone.
func (c *changes) wrap(value lua.LValue, wrapper func(original lua.LGFunction) lua.LGFunction) {
	if fn, ok := value.(*lua.LFunction); ok && fn.IsG {
		original := fn.GFunction
		fn.GFunction = wrapper(original)
		c.add(func() { fn.GFunction = original })
	}
}

func (c *changes) replace(value lua.LValue, replacement lua.LGFunction) {
	c.wrap(value, func(lua.LGFunction) lua.LGFunction { return replacement })
}

func exitBy(exit func(code int)) lua.LGFunction {
	return func(L *lua.LState) int {
		exit(L.OptInt(1, 0))
		return 0
	}
}

func printTo(out io.Writer) lua.LGFunction {
	return func(L *lua.LState) int {
		texts := make([]string, L.GetTop())
		for i := range texts {
			texts[i] = toString(L, L.Get(i+1))
		}
		stdio.Flush(L) // io.write may have begun the line
		io.WriteString(out, strings.Join(texts, "\t")+"\n")
		return 0
	}
}

// toString writes numbers as the state's own libraries do.
func toString(L *lua.LState, value lua.LValue) string {
	if n, ok := value.(lua.LNumber); ok && stdio.Of(L) != nil {
		return number.Format(float64(n))
	}
	if method, ok := table.Metafield(L, value, "__tostring").(*lua.LFunction); ok {
		L.Push(method)
		L.Push(value)
		vm.Invoke(L, 1, 1)
		value = L.Get(-1)
		L.Pop(1)
	}
	return value.String()
}
