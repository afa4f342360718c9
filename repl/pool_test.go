//go:build unix

package repl_test

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

const shopScript = `function price(count)
  local total = count * 10
  total = total + 1
  return total
end
function spin()
  local going = true
  started()
  while going do end
  return 7
end
function stubborn()
  while true do pcall(spin) end
end`

// A pool is a host with a Server, whose states are all stock or all ours.
type pool struct {
	*repl.Server
	t       *testing.T
	path    string
	stock   bool
	started chan struct{} // by spin
}

func onBothPools(t *testing.T, options repl.Options, test func(t *testing.T, p *pool)) {
	for name, stock := range map[string]bool{"stock": true, "lua51": false} {
		t.Run(name, func(t *testing.T) { test(t, newPool(t, options, stock)) })
	}
}

func newPool(t *testing.T, options repl.Options, stock bool) *pool {
	p := &pool{Server: repl.NewServer(options), t: t, path: socketPath(t), stock: stock, started: make(chan struct{}, 1)}
	t.Cleanup(listen(t, p.path, func(ctx context.Context) error { return p.ListenAndServe(ctx, p.path) }))
	return p
}

// newState returns a state that the server has yet to see.
func (p *pool) newState() *lua.LState {
	var L *lua.LState
	var chunk *lua.LFunction
	var err error
	if p.stock {
		L = lua.NewState()
		chunk, err = L.Load(strings.NewReader(shopScript), "shop.lua")
	} else {
		L = lua51.NewState(lua51.Options{})
		chunk, err = lua51.Load(L, shopScript, "@shop.lua")
	}
	if err == nil {
		err = L.CallByParam(lua.P{Fn: chunk, Protect: true})
	}
	if err != nil {
		p.t.Error(err)
	}
	L.SetGlobal("started", L.NewFunction(func(*lua.LState) int {
		select {
		case p.started <- struct{}{}:
		default:
		}
		return 0
	}))
	return L
}

func (p *pool) add() *lua.LState {
	L := p.newState()
	p.Use(L, "start")()
	p.t.Cleanup(func() {
		if p.Remove(L); !p.t.Failed() && !L.IsClosed() { // a failure may have left it running
			L.Close()
		}
	})
	return L
}

// call serves one request, and returns its result or its error as text.
func (p *pool) call(ctx context.Context, L *lua.LState, name string) string {
	defer p.Use(L, "GET /"+name)()
	if ctx != nil {
		L.SetContext(ctx) // and it stays, as careless hosts leave it
	}
	return callGlobal(L, name)
}

func callGlobal(L *lua.LState, name string) string {
	if err := L.CallByParam(lua.P{Fn: L.GetGlobal(name), NRet: 1, Protect: true}, lua.LNumber(2)); err != nil {
		return err.Error()
	}
	defer L.Pop(1)
	return L.Get(-1).String()
}

func (p *pool) start(ctx context.Context, L *lua.LState, name string) <-chan string {
	return start(func() string { return p.call(ctx, L, name) })
}

// untilStop returns the output up to the prompt of a stop.
func (c *client) untilStop() (output string) {
	for !c.t.Failed() {
		more, last := c.until("prompt")
		if output += more; strings.HasSuffix(last.Prompt.First, "debug> ") {
			break
		}
	}
	return output
}

// untilText returns the output up to the message that completes text.
func (c *client) untilText(text string) (output string) {
	for !strings.Contains(output, text) && !c.t.Failed() {
		more, _ := c.until("stdout")
		output += more
	}
	return output
}

func TestEachStateKeepsItsOwn(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		first, second := p.add(), p.add()
		expired, expire := context.WithCancel(t.Context())
		p.call(expired, second, "price")
		expire()
		c := attach(t, p.path)
		expectInOrder(t, c.run(".states"), "-> 1  idle", "start", "   2  idle", "GET /price")
		c.run("local mine = 1; global = 1; prompt.depth = 1")
		c.run("'first'")

		c.send(".state 2")
		if _, got := c.until("prompt"); got.Prompt.First != "[2] > " {
			t.Errorf("the prompt is %q", got.Prompt.First)
		}
		expectInOrder(t, c.run("mine, global, _[1], prompt.depth"), "_[1] = nil\n_[2] = nil\n_[3] = nil\n_[4] = 1\n")
		c.run(".state 1")
		expectInOrder(t, c.run("mine, global, _[1]"), "_[2] = 1\n_[3] = 1\n_[4] = \"first\"\n")
		expectInOrder(t, c.run(".state 3")+c.run(".state x")+c.run(".pause"), "there is no state 3", "usage: .state NUMBER", "no code is running")

		p.Remove(first)
		first.Close()
		expectInOrder(t, c.run("global = 2")+c.run("global = 2"), "state 1 is closed", "state 1 is closed")
		c.run(".state 2")
		expectInOrder(t, c.run("global"), "= nil")
		second.Close() // without Remove
		expectInOrder(t, c.run("1")+c.run(".states"), "state 2 is closed", "no state")
	})
}

func TestTheRCFileRunsInEachState(t *testing.T) {
	rc := t.TempDir() + "/rc.lua"
	writeFile(t, rc, `prompt.depth = 3 prompt.command("pause", function() print("the user's own") end)`)
	p := newPool(t, repl.Options{RCFile: rc}, false)
	p.add()
	p.add()
	c := attach(t, p.path)
	c.run("prompt.depth = 1")
	c.run(".state 2")
	expectInOrder(t, c.run(".pause")+c.run("prompt.depth"), "the user's own", "= 1")
}

func TestOnlyTheRequestThatHitsABreakpointWaits(t *testing.T) {
	for _, place := range []string{"price", "shop.lua:2 if count == 2"} {
		onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
			first, second := p.add(), p.add()
			c := attach(t, p.path)
			expectInOrder(t, c.run(".break "+place), "breakpoint 1 at")
			later := p.add()
			stopped := p.start(t.Context(), later, "price")
			expectInOrder(t, c.untilStop(), "in state 3 (GET /price)", "stopped at shop.lua:2")
			for _, L := range []*lua.LState{first, second, first} {
				expectInOrder(t, p.call(t.Context(), L, "price"), "21")
			}
			expectInOrder(t, c.run(".states")+c.run(".points"), "-> 3  stopped", "(1 hit, 3 passed)")
			c.run(".state 1")
			expectInOrder(t, c.run("count"), "_[1] = nil")
			c.run(".state 3")
			expectInOrder(t, c.run(".next\n.next\ntotal"), "3 other requests passed breakpoint 1", "shop.lua:3", "shop.lua:4", "_[1] = 21")
			c.run("total = 99")

			c.Close()
			expectInOrder(t, receive(t, stopped), "99")
			for _, L := range []*lua.LState{first, second, later} {
				p.expectNoHook(L)
			}
		})
	}
}

func TestAStateForEachRequest(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		c := attach(t, p.path)
		expectInOrder(t, c.run("1")+c.run(".help")+c.run(".break shop.lua:4"), "has no state", ".pause", "breakpoint 1")
		for id := 1; id <= 2; id++ {
			result := start(func() string {
				L := p.newState()
				done := p.Use(L, "GET /")
				defer done()
				defer L.Close()
				defer p.Remove(L)
				return callGlobal(L, "price")
			})
			expectInOrder(t, c.untilStop(), fmt.Sprint("in state ", id), "shop.lua:4")
			c.run(".watch total")
			c.send(".next")
			c.untilText("the stopped code has ended")
			expectInOrder(t, receive(t, result), "21")
		}
		for output := ""; !strings.Contains(output, "2 hits") && !t.Failed(); {
			if output = c.run(".points"); strings.Contains(output, "watch") {
				t.Errorf("a watch has outlived its state: %s", output)
			}
		}
	})
}

func TestBreakpointsInTheHostsThreads(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		L := p.add()
		done := p.Use(L, "start")
		older, _ := L.NewThread()
		kept, _ := L.NewThread()
		L.SetGlobal("actors", L.NewTable())
		L.GetGlobal("actors").(*lua.LTable).Append(kept)
		done()
		c := attach(t, p.path)
		if said := c.run(".break price"); strings.Contains(said, "cannot hit in a thread") != p.stock {
			t.Errorf("it said %q", said)
		}
		resume := func(co *lua.LState) string {
			_, err, values := L.Resume(co, L.GetGlobal("price").(*lua.LFunction), lua.LNumber(2))
			return fmt.Sprint(values, err)
		}
		requests := []func() string{
			func() string { defer p.Use(older, "")(); return callGlobal(older, "price") },
			func() string { defer p.Use(older, "")(); return resume(older) },
			func() string { defer p.Use(L, "")(); return resume(kept) },
		}
		if !p.stock {
			requests = append(requests, func() string { defer p.Use(L, "")(); co, _ := L.NewThread(); return resume(co) })
		}
		for _, request := range requests {
			result := start(request)
			c.untilStop()
			c.run("count = 5")
			c.run(".continue")
			expectInOrder(t, receive(t, result), "51")
		}
	})
}

func TestABreakpointReachesCodeThatIsRunning(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		result := p.start(t.Context(), p.add(), "spin")
		receive(t, p.started)
		c := attach(t, p.path)
		c.send(".break shop.lua:9")
		c.untilStop()
		c.run("going = false")
		c.Close()
		expectInOrder(t, receive(t, result), "7")
	})
}

func TestSandboxesInAPool(t *testing.T) {
	sandboxed := func(p *pool) *lua.LState {
		L := p.newState()
		t.Cleanup(func() { p.Remove(L); L.Close() })
		defer p.Use(L, "start")()
		L.SetGlobal("debug", lua.LNil)
		return L
	}
	p := newPool(t, repl.Options{}, false)
	L := sandboxed(p)
	c := attach(t, p.path)
	expectInOrder(t, c.run(".break shop.lua:2"), "has no debugger", "debug library", "Options.AllowDebugger")
	p.add()
	expectInOrder(t, c.run(".break shop.lua:2"), "cannot hit in state 1", "breakpoint 1")
	expectInOrder(t, p.call(t.Context(), L, "price"), "21")
	result := p.start(t.Context(), L, "spin")
	receive(t, p.started)
	expectInOrder(t, c.run(".pause")+c.run(".abort")+receive(t, result), "has no debugger", "raised an error", "aborted")

	p = newPool(t, repl.Options{AllowDebugger: true}, false)
	L = sandboxed(p)
	c = attach(t, p.path)
	c.run(".break price")
	result = p.start(t.Context(), L, "price")
	c.untilStop()
	expectInOrder(t, c.run("debug")+c.run(".abort")+receive(t, result), "= nil", "raised an error", "shop.lua:2: aborted from the console")

	p = newPool(t, repl.Options{NoDebugger: true}, false)
	p.add()
	expectInOrder(t, attach(t, p.path).run(".abort 1"), "the host has set Options.NoDebugger")
}

func TestAServerKeepsToDo(t *testing.T) {
	var jobs atomic.Int32
	p := newPool(t, repl.Options{Do: func(job func()) { jobs.Add(1); job() }}, false)
	p.add()
	c := attach(t, p.path)
	before := jobs.Load()
	if expectInOrder(t, c.run("price(1)"), "11"); jobs.Load() == before {
		t.Error("the input went past Do")
	}
}

func TestUseWaitsForAConsole(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	L := p.add()
	c := attach(t, p.path)
	c.send("spin()")
	receive(t, p.started)
	result := p.start(t.Context(), L, "price")
	expectInOrder(t, attach(t, p.path).run(".states"), "in use by a console")
	select {
	case <-result:
		t.Fatal("two goroutines had the state")
	case <-time.After(10 * time.Millisecond):
	}
	c.Close()
	expectInOrder(t, receive(t, result), "21")
}

func TestABreakpointSaysIfItsCodeCanBeOutOfReach(t *testing.T) {
	const known, unknown = "gopher-lua compiled this code", "if gopher-lua compiles"
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		c := attach(t, p.path)
		expectInOrder(t, c.run(".break shop.lua:2"), unknown, "cannot hit in a thread")
		L := p.add()
		done := p.Use(L, "start")
		mustRun(t, L, "theirs.lua", "routes = {index = function() end}")
		ours, _ := lua51.Load(L, "function ours() end", "@ours.lua")
		L.CallByParam(lua.P{Fn: ours})
		done()
		for place, theirs := range map[string]bool{"routes.index": true, "theirs.lua:1": true, "ours": false, "ours.lua:1": false, "later.lua:1": false} {
			if said := c.run(".break " + place); strings.Contains(said, known) != theirs || strings.Contains(said, unknown) {
				t.Errorf(".break %s said %q", place, said)
			}
		}
	})
}

func TestABreakpointIsReadInThePoolsDialect(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "jit.lua", "local s = 'a\\z\n  b'\n\nreturn s\n")
	p := newPool(t, repl.Options{}, false)
	L := lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT})
	defer L.Close()
	defer p.Remove(L)
	p.Use(L, "start")()
	expectInOrder(t, attach(t, p.path).run(".break jit.lua:3 if s ~= 0x1.8p1"), "breakpoint 1 at jit.lua:4 if s ~= 0x1.8p1")
}
