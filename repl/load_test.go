//go:build unix

package repl_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/repl"
)

// expectNoHook waits, since the host learns only later that a client has gone.
func (p *pool) expectNoHook(L *lua.LState) {
	hooked := func() (asked bool) {
		defer p.Use(L, "")()
		vm.SetLineFilter(L, func(*lua.FunctionProto) bool { asked = true; return false }) // only a hook has one
		callGlobal(L, "price")
		return asked
	}
	for begun := time.Now(); hooked(); time.Sleep(time.Millisecond) {
		if time.Since(begun) > patience {
			p.t.Fatal("a hook remains")
		}
	}
}

// TestMain then checks that no goroutine is left.
func TestNoRequestIsLostWhileClientsComeAndGo(t *testing.T) {
	inputs := []string{
		".break price", ".break shop.lua:3 if count > 1", ".break shop.lua:4", ".watch total", ".display count", ".delete all",
		".pause", ".pause", ".step", ".next", ".finish", ".continue", ".bt", ".locals", ".points", ".states", ".state 2", ".state 5",
		"price(3)", "prompt.depth = 2", "prompt.enter()", ".profile 2ms", ".profile price(1)", "os.exit(1)",
	}
	onBothPools(t, repl.Options{}, func(t *testing.T, p *pool) {
		free := make(chan *lua.LState, 8)
		for range cap(free) {
			free <- p.add()
		}
		request := func(fresh bool) string {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			if fresh {
				L := p.newState()
				defer L.Close()
				defer p.Remove(L)
				return p.call(ctx, L, "price")
			}
			L := <-free
			defer func() { free <- L }()
			return p.call(ctx, L, "price")
		}
		var servers, clients sync.WaitGroup
		var over atomic.Bool
		var stops atomic.Int32
		for id := range 32 {
			servers.Go(func() {
				for !over.Load() {
					if got := request(id == 0); got != "21" {
						t.Errorf("a request gave %s", got)
					}
					time.Sleep(time.Millisecond) // the network
				}
			})
		}
		for seed := range uint64(3) {
			clients.Go(func() {
				random := rand.New(rand.NewPCG(seed, 2))
				for round := 0; round < 10 || stops.Load() == 0 && !t.Failed(); round++ {
					c := attach(t, p.path)
					for range 20 {
						c.send(inputs[random.IntN(len(inputs))])
						time.Sleep(time.Duration(random.IntN(3000)) * time.Microsecond) // any moment will do
						if random.IntN(4) == 0 {
							fmt.Fprintln(c, []string{`{"type": "interrupt"}`, `{"type": "complete", "text": "p", "cursor": 1}`}[random.IntN(2)])
						}
					}
					c.CloseWrite()
					said, _ := io.ReadAll(c)
					if strings.Contains(string(said), "internal error") || strings.Contains(string(said), "Go panic") {
						t.Errorf("the host said:\n%s", said)
					}
					stops.Add(int32(strings.Count(string(said), "stopped at")))
				}
			})
		}
		clients.Wait()
		over.Store(true)
		servers.Wait()
		for range cap(free) {
			p.expectNoHook(<-free)
		}
	})
}
