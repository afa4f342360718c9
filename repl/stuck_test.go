//go:build unix

package repl_test

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

// stuck starts an endless request, which ends with the test at the latest.
func (p *pool) stuck(L *lua.LState, name string) <-chan string {
	result := p.start(p.t.Context(), L, name)
	receive(p.t, p.started)
	return result
}

func locking(mu *sync.Mutex) func(func()) {
	return func(job func()) {
		mu.Lock()
		defer mu.Unlock()
		job()
	}
}

func TestPauseStopsTheCodeThatHasRunLongest(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		first, second := p.add(), p.add()
		older := p.stuck(second, "spin")
		newer := p.stuck(first, "spin")
		c := attach(t, p.path)
		expectInOrder(t, c.run(".states"), "1  running for", "GET /spin", "2  running for")
		c.send(".pause")
		expectInOrder(t, c.untilStop()+c.run(".bt")+c.run(".locals"), "in state 2", "stopped at shop.lua:9", "#0 shop.lua:9", "going = true")
		expectInOrder(t, c.run(".pause 1")+c.run(".abort 1"), "stopped already", "raised an error at shop.lua:9")
		expectInOrder(t, receive(t, newer), "shop.lua:9: aborted from the console")
		c.run("going = false")
		c.run(".continue")
		expectInOrder(t, receive(t, older), "7")
	})
}

func TestAnInputThatWaits(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	result := p.stuck(p.add(), "spin")
	c := attach(t, p.path)
	fmt.Fprintln(c, `{"type": "complete", "text": ".pau", "cursor": 4}`)
	if _, got := c.until("answer"); len(got.Candidates) != 1 || got.Candidates[0].Text != ".pause" {
		t.Errorf("Tab gave %+v", got)
	}
	c.send("dropped = true")
	if _, said := c.until("stderr"); !strings.Contains(said.Text, "the host is busy in state 1 (GET /spin); .pause") {
		t.Errorf("it said %q", said.Text)
	}
	c.send("dropped = true")
	c.send(".states")
	c.untilText("running for")
	fmt.Fprintln(c, `{"type": "interrupt"}`)
	c.until("prompt")

	c.send("'first', dropped")
	c.until("busy")
	c.send("'second'")
	c.send(".abort")
	expectInOrder(t, c.untilText("second"), "_[1] = \"first\"\n_[2] = nil\n_[3] = \"second\"")
	expectInOrder(t, receive(t, result), "aborted")
}

func TestAbortGetsPastPcallIfItInsists(t *testing.T) {
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		L := p.add()
		result := p.stuck(L, "stubborn")
		c := attach(t, p.path)
		expectInOrder(t, c.run(".abort"), "raised an error", ".abort!")
		receive(t, p.started)
		c.run(".abort!")
		expectInOrder(t, receive(t, result), "aborted from the console")
		expectInOrder(t, p.call(t.Context(), L, "price"), "21")
	})
}

func TestPausingCodeThatIsInsideGo(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	L, release := p.newState(), make(chan struct{})
	defer L.Close()
	L.SetGlobal("started", L.NewFunction(func(*lua.LState) int { p.started <- struct{}{}; <-release; return 0 }))
	result := p.stuck(L, "spin")
	c := attach(t, p.path)
	expectInOrder(t, c.run(".pause"), "inside a Go function")
	close(release)
	c.untilStop()
	c.run(".abort")
	receive(t, result)
	p.Use(L, "")()
	p.Remove(L)
}

func TestCodeOutOfReachSaysWhatTheHostMustChange(t *testing.T) {
	p := newPool(t, repl.Options{}, true)
	L, over := p.add(), make(chan struct{})
	done := p.Use(L, "GET /")
	L.SetGlobal("wait", L.NewFunction(func(*lua.LState) int { p.started <- struct{}{}; <-over; return 0 }))
	result := start(func() string { defer done(); return fmt.Sprint(L.DoString("wait()")) })
	receive(t, p.started)
	c := attach(t, p.path)
	expectInOrder(t, c.run(".pause")+c.run(".break shop.lua:2"), "L.SetContext", "cannot hit in state 1 before its next use")
	close(over)
	receive(t, result)

	alone, path := lua.NewState(), socketPath(t)
	defer alone.Close()
	defer serve(t, path, alone, repl.Options{})()
	for _, command := range []string{".pause", ".abort", ".profile 1s"} {
		expectInOrder(t, attach(t, path).run(command), "lua51.NewState", "Server.Use")
	}
}

func TestPausingAHostThatHasOnlyDo(t *testing.T) {
	var mu sync.Mutex
	p := &pool{t: t, path: socketPath(t), started: make(chan struct{}, 1)}
	L := p.newState()
	defer L.Close()
	result := start(func() (result string) {
		locking(&mu)(func() { result = callGlobal(L, "spin") })
		return result
	})
	receive(t, p.started)
	defer serve(t, p.path, L, repl.Options{Do: locking(&mu)})()
	c := attach(t, p.path)
	expectInOrder(t, c.run(".profile 300ms"), "function", "(shop.lua:6)")
	c.send(".pause\ngoing = false\n.continue")
	expectInOrder(t, c.untilText("stopped at")+receive(t, result), "shop.lua:9", "7")
}

func TestAStepSaysWhenItsRequestHasEnded(t *testing.T) {
	expiring := func(t *testing.T) (context.Context, func()) {
		ctx, cancel := context.WithCancelCause(t.Context())
		return ctx, func() { cancel(context.DeadlineExceeded) }
	}
	// The deadline passes at the stop, or during the step.
	for _, during := range []bool{false, true} {
		check := func(t *testing.T, c *client, L *lua.LState, do func(func())) {
			ctx, expire := expiring(t)
			request := func(ctx context.Context, name string) <-chan string {
				return start(func() (result string) {
					do(func() {
						L.SetContext(ctx)
						defer L.RemoveContext()
						result = callGlobal(L, name)
					})
					return result
				})
			}
			do(func() {
				L.SetGlobal("started", L.NewFunction(func(*lua.LState) int {
					expire()
					L.RaiseError("too late")
					return 0
				}))
			})
			c.run(".break shop.lua:8")
			result := request(ctx, "spin")
			c.untilStop()
			if !during {
				expire()
			}
			c.send(".next")
			c.untilText("the stopped code has ended: context deadline exceeded")
			receive(t, result)
			expectInOrder(t, receive(t, request(t.Context(), "price")), "21")
		}
		onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
			L := p.add()
			check(t, attach(t, p.path), L, func(job func()) { defer p.Use(L, "")(); job() })

			var mu sync.Mutex
			alone, path := p.newState(), socketPath(t)
			defer alone.Close()
			defer serve(t, path, alone, repl.Options{Do: locking(&mu)})()
			check(t, attach(t, path), alone, locking(&mu))
		})
	}
}

func TestTheHostsOwnPromptsGoToAClient(t *testing.T) {
	check := func(t *testing.T, c *client, L *lua.LState, do func(func())) {
		var log strings.Builder
		console := repl.New(L, repl.Options{Stdin: strings.NewReader(""), Stdout: &log})
		result := start(func() (result string) {
			do(func() {
				L.SetGlobal("started", L.NewFunction(func(L *lua.LState) int {
					console.Enter(t.Context(), L)
					L.RaiseError("failed")
					return 0
				}))
				L.Push(L.GetGlobal("spin"))
				result = L.PCall(0, 0, L.NewFunction(console.PostMortemHandler(t.Context()))).Error()
			})
			return result
		})
		expectInOrder(t, c.untilStop()+c.run("going"), "stopped at shop.lua:8", "true")
		c.send(".continue")
		expectInOrder(t, c.untilStop(), "failed", "stopped at shop.lua:8")
		c.run(".continue")
		if expectInOrder(t, receive(t, result), "failed"); log.Len() > 0 {
			t.Errorf("the log has %q", log.String())
		}
	}
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		c := attach(t, p.path)
		L := p.add()
		check(t, c, L, func(job func()) { defer p.Use(L, "")(); job() })

		var mu sync.Mutex
		alone, path := p.newState(), socketPath(t)
		defer alone.Close()
		defer serve(t, path, alone, repl.Options{Do: locking(&mu)})()
		c = attach(t, path)
		c.run("1")
		check(t, c, alone, locking(&mu))
	})
}

func TestProfile(t *testing.T) {
	leaf := "function leaf(n) " + strings.Repeat("n = n % 7 + 1 ", 200) + "return n end"
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		L.SetGlobal("nap", L.NewFunction(func(*lua.LState) int { time.Sleep(500 * time.Millisecond); return 0 }))
		screen := converse(t, L, repl.Options{}, leaf, "function slow() nap() end", "function quick() end",
			".profile for i = 1, 20000 do leaf(i) end return 'over'", ".profile slow() quick()",
			".profile 1s", ".profile", ".profile 1 +* 2", ".pause")
		expectInOrder(t, screen, `_[1] = "over"`, "leaf (stdin:1)", "self", "slow (stdin:1)", "main chunk",
			"no other code runs", "usage", "unexpected symbol", "no other code runs")
	})
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		first, second := p.add(), p.add()
		c := attach(t, p.path)
		expectInOrder(t, c.run(".profile 20ms"), "no Lua code")
		results := []<-chan string{p.stuck(first, "stubborn"), p.stuck(second, "stubborn")}
		profile := c.run(".profile 300ms")
		if strings.Count(profile, "(shop.lua:6)") != 1 || !strings.Contains(profile, "0.0% 100.0%  stubborn (shop.lua:12)") {
			t.Errorf("got:\n%s", profile)
		}
		for i, result := range results {
			c.run(fmt.Sprint(".abort! ", i+1))
			receive(t, result)
		}
	})
}

func TestAProfileLeavesOutTheTimeBetweenCalls(t *testing.T) {
	var mu sync.Mutex
	L, path := lua51.NewState(lua51.Options{}), socketPath(t)
	defer L.Close()
	actor, err := lua51.Load(L, "while true do coroutine.yield() end", "@actor.lua")
	if err != nil {
		t.Fatal(err)
	}
	co, _ := L.NewThread()
	defer serve(t, path, L, repl.Options{Do: locking(&mu)})()
	c := attach(t, path)
	profile := start(func() string { return c.run(".profile 1s") })
	for {
		select {
		case <-time.After(200 * time.Millisecond):
			locking(&mu)(func() { L.Resume(co, actor) })
		case got := <-profile:
			if regexp.MustCompile(`[6-9]\d\d ms|\d{4} ms`).MatchString(got) {
				t.Errorf("the actor hardly ran, but:\n%s", got)
			}
			return
		}
	}
}

func TestPipedInputsReachThePausedFrame(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	result := p.stuck(p.add(), "spin")
	c := dial(t, p.path)
	fmt.Fprintln(c, `{"type": "hello", "version": 1}`)
	for _, input := range []string{".pause", "going = false", ".continue"} {
		c.send(input)
	}
	io.WriteString(c, `{"type": "eof"}`+"\n")
	if output, bye := c.until("bye"); bye.Status != 0 || receive(t, result) != "7" {
		t.Errorf("status %d after:\n%s", bye.Status, output)
	}
}

func TestPausingTheirCodeInAThreadOfOurStateNeedsNoContext(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	L := p.newState()
	mustRun(t, L, "shop.lua", shopScript)
	thread, _ := L.NewThread()
	result := start(func() string { defer p.Use(thread, "")(); return callGlobal(thread, "spin") })
	receive(t, p.started)
	expectInOrder(t, attach(t, p.path).run(".abort")+receive(t, result), "raised an error", "aborted")
	p.Remove(L)
	L.Close()
}

func TestAPipedPauseGoesAheadOfTheInputThatWaits(t *testing.T) {
	for _, test := range []struct{ inputs, want []string }{
		{[]string{"'first'", ".states", ".pause", ".pause", ".abort", "'second'"}, []string{"running for", "stopped at", "stopped already", "raised an error", "first", "second"}},
		{[]string{"'first'", ".abort", "'second'"}, []string{"raised an error", "first", "second"}},
	} {
		p := newPool(t, repl.Options{}, false)
		result := p.stuck(p.add(), "spin")
		c := dial(t, p.path)
		fmt.Fprintln(c, `{"type": "hello", "version": 1}`)
		for _, input := range test.inputs {
			c.send(input)
		}
		expectInOrder(t, c.untilText("second")+receive(t, result), append(test.want, "aborted")...)
	}
}

func TestOtherPipedInputsKeepTheirOrder(t *testing.T) {
	p := newPool(t, repl.Options{}, false)
	done := p.Use(p.add(), "GET /")
	p.add()
	c := dial(t, p.path)
	fmt.Fprintln(c, `{"type": "hello", "version": 1}`)
	for _, input := range []string{".state 1", "'first'", ".state 2", ".pause", "'second'"} {
		c.send(input)
	}
	c.until("busy")
	done()
	expectInOrder(t, c.untilText("second"), `_[1] = "first"`, "no code is running", `_[1] = "second"`)
}

func TestCodeStoppedAtAnotherConsoleSaysSo(t *testing.T) {
	check := func(path string, request func() string) {
		first, second := attach(t, path), attach(t, path)
		first.run(".break price")
		result := start(request)
		first.untilStop()
		expectInOrder(t, second.run(".pause")+second.run(".abort"), "at another console", "at another console")
		second.send("1")
		_, said := second.until("stderr")
		expectInOrder(t, said.Text, "the host is busy", "at another console")
		first.Close()
		expectInOrder(t, receive(t, result), "21")
	}
	p := newPool(t, repl.Options{}, false)
	pooled := p.add()
	check(p.path, func() string { return p.call(t.Context(), pooled, "price") })

	var mu sync.Mutex
	do := func(job func()) { mu.Lock(); defer mu.Unlock(); job() }
	alone, path := p.newState(), socketPath(t)
	defer do(alone.Close)
	defer serve(t, path, alone, repl.Options{Do: do})()
	check(path, func() (result string) { do(func() { result = callGlobal(alone, "price") }); return result })
}
