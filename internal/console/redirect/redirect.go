// Package redirect lends a state's standard streams and os.exit to a console for
// the length of one job, and then puts them back.
package redirect

import (
	"io"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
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
	var c changes
	restoreStreams, ours := stdio.Redirect(L, stdin, streams.Stdout, streams.Stderr)
	if !ours {
		c.patchStock(L, streams, exitNow)
		return c.undo
	}
	c.add(restoreStreams, func() { stdio.Flush(L) }, stdio.OnExit(L, exitNow))
	if hosts := L.G.Global.RawGetString("print"); streams.Stdout != nil && !IsStandard(hosts) {
		c.replace(hosts, printTo(streams.Stdout))
	}
	return c.undo
}

// IsStandard tells a library's function, gopher-lua's or ours, from a host's
// stand-in for it, which may well be there to refuse things.
func IsStandard(value lua.LValue) bool {
	fn, ok := value.(*lua.LFunction)
	if !ok || !fn.IsG {
		return false
	}
	name := runtime.FuncForPC(reflect.ValueOf(fn.GFunction).Pointer()).Name()
	stock, ours := reflect.TypeFor[lua.LState]().PkgPath(), path.Dir(reflect.TypeFor[changes]().PkgPath())
	return strings.HasPrefix(name, stock+".") || strings.HasPrefix(name, ours+"/")
}

// changes holds the steps that undo some changes, in the order they were made.
type changes []func()

func (c *changes) add(undo ...func()) { *c = append(*c, undo...) }

func (c *changes) undo() {
	for _, step := range slices.Backward(*c) {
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

func printTo(out io.Writer) lua.LGFunction {
	return func(L *lua.LState) int {
		texts := make([]string, L.GetTop())
		for i := range texts {
			value := L.ToStringMeta(L.Get(i + 1))
			if n, ok := L.Get(i + 1).(lua.LNumber); ok && stdio.Of(L) != nil {
				value = lua.LString(number.Format(float64(n)))
			}
			texts[i] = value.String()
		}
		stdio.Flush(L) // io.write may have begun the line
		io.WriteString(out, strings.Join(texts, "\t")+"\n")
		return 0
	}
}
