package baselib

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// garbage holds the functions that concern the collector.
type garbage struct {
	collector       *collector.Collector
	proxyMetatables *lua.LTable // a weak set of those that newproxy made

	pause, stepMultiplier int   // kept only to be reported back
	stepped               int64 // bytes' worth of steps since the last collection
}

func newGarbage(L *lua.LState) *garbage {
	return &garbage{collector: collector.Of(L), pause: 200, stepMultiplier: 200}
}

func (g *garbage) collectgarbage(L *lua.LState) int {
	options := []string{"stop", "restart", "collect", "count", "step", "setpause", "setstepmul"}
	option := options[arg.Option(L, 1, "collect", options...)]
	amount, previous := arg.OptInt(L, 2, 0), 0
	switch option {
	case "stop", "restart":
		g.collector.Stopped = option == "stop"
	case "collect":
		g.collect(L)
	case "count":
		return arg.Return(L, lua.LNumber(g.collector.Count(L))/1024)
	case "step":
		g.collector.Stopped = false
		// Go cannot collect a part, so steps add up to a whole collection.
		g.stepped += (int64(max(amount, 0)) + 1) * 8 << 10
		finished := g.stepped >= vm.HeapSize()
		if finished {
			g.collect(L)
		}
		return arg.Return(L, lua.LBool(finished))
	case "setpause":
		previous, g.pause = g.pause, amount
	case "setstepmul":
		previous, g.stepMultiplier = g.stepMultiplier, amount
	}
	return arg.Return(L, lua.LNumber(previous))
}

func (g *garbage) collect(L *lua.LState) {
	// 5.1 would flush the files that it frees, and tell nobody of an error.
	_ = stdio.Flush(L)
	g.stepped, g.collector.Stopped = 0, false
	g.collector.Collect(L)
}

func (g *garbage) gcinfo(L *lua.LState) int {
	return arg.Return(L, lua.LNumber(g.collector.Count(L)/1024))
}

func (g *garbage) newproxy(L *lua.LState) int {
	if g.proxyMetatables == nil {
		g.proxyMetatables = table.New(L, 0, 1)
		table.SetString(L, g.proxyMetatables, "__mode", lua.LString("k"))
		g.proxyMetatables.Metatable = g.proxyMetatables
		g.collector.Watch(L, g.proxyMetatables)
	}
	metatable := lua.LNil
	switch model := L.Get(1); {
	case model == lua.LTrue:
		metatable = table.New(L, 0, 0)
		table.Set(L, g.proxyMetatables, metatable, lua.LTrue)
	case lua.LVAsBool(model):
		if p, ok := model.(*lua.LUserData); ok {
			metatable = p.Metatable
		}
		if table.Get(g.proxyMetatables, metatable) == lua.LNil {
			vm.ArgError(L, 1, "boolean or proxy expected")
		}
	}
	p := g.collector.NewProxy(L)
	p.Metatable = metatable
	return arg.Return(L, p)
}

func (g *garbage) setmetatable(L *lua.LState) int {
	t, metatable := arg.Table(L, 1), L.Get(2)
	if _, ok := metatable.(*lua.LTable); !ok && (metatable != lua.LNil || L.GetTop() < 2) {
		vm.ArgError(L, 2, "nil or table expected")
	}
	if old, ok := t.Metatable.(*lua.LTable); ok && table.GetString(old, "__metatable") != lua.LNil {
		vm.Raise(L, "cannot change a protected metatable")
	}
	t.Metatable = metatable
	g.collector.Watch(L, t)
	L.Push(t)
	return 1
}
