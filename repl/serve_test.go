//go:build unix

package repl_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

// socketPath is short, since a socket's address is.
func socketPath(t *testing.T) string {
	folder, err := os.MkdirTemp("", "gluap")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(folder) })
	return filepath.Join(folder, "console.sock")
}

func serve(t *testing.T, path string, L *lua.LState, options repl.Options) (stop func()) {
	return listen(t, path, func(ctx context.Context) error { return repl.ListenAndServe(ctx, path, L, options) })
}

func listen(t *testing.T, path string, serve func(context.Context) error) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	go func() { ended <- serve(ctx) }()
	for {
		if conn, err := net.Dial("unix", path); err == nil {
			conn.Close()
			break
		}
		select {
		case err := <-ended:
			t.Fatal(err)
		case <-time.After(time.Millisecond):
		}
	}
	return sync.OnceFunc(func() {
		cancel()
		if err := receive(t, ended); !errors.Is(err, context.Canceled) {
			t.Errorf("the server ended with %v", err)
		}
	})
}

// A client speaks version 1 of the protocol as docs/protocol.md has it, without
// the code that the real one shares with the host.
type client struct {
	t *testing.T
	*net.UnixConn
	lines *bufio.Scanner
}

type reply struct {
	Type, Text, Error string
	ID, Status        int
	Candidates        []struct{ Text string }
	Prompt            struct{ First string }
}

func dial(t *testing.T, path string) *client {
	conn, err := net.Dial("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	conn.SetDeadline(time.Now().Add(2 * patience))
	c := &client{t, conn.(*net.UnixConn), bufio.NewScanner(conn)}
	c.lines.Buffer(nil, 1<<20)
	return c
}

func attach(t *testing.T, path string) *client {
	c := dial(t, path)
	fmt.Fprintln(c, `{"type": "hello", "version": 1, "screen": {"interactive": true}}`)
	c.until("prompt")
	return c
}

// until returns the output that comes before a message of some type, and that message.
func (c *client) until(kind string) (output string, last reply) {
	for last.Type != kind {
		last = reply{}
		if !c.lines.Scan() || json.Unmarshal(c.lines.Bytes(), &last) != nil {
			c.t.Errorf("no %s after %.200q: %v", kind, output, c.lines.Err())
			break
		}
		// On a loaded machine any input may have to wait.
		if last.Type == "stdout" || last.Type == "stderr" && !strings.HasPrefix(last.Text, "the host is busy") {
			output += last.Text
		}
	}
	return output, last
}

func (c *client) send(input string) { fmt.Fprintf(c, `{"type": "input", "text": %q}`+"\n", input) }

func (c *client) run(input string) string {
	c.send(input)
	output, _ := c.until("prompt")
	return output
}

func TestFiftyClientsOnARunningLoop(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game", "world = {ticks = 0} visits = 0 function tick() world.ticks = world.ticks + 1 end")
		host, stopHost := startLoop(t, L)
		defer stopHost()
		path := socketPath(t)
		defer serve(t, path, L, repl.Options{Do: host.do})()

		const clients, rounds = 50, 10
		var all sync.WaitGroup
		for id := range clients {
			c := attach(t, path)
			all.Go(func() {
				c.run(fmt.Sprint("local id = ", id))
				for round := 1; round <= rounds; round++ {
					want := fmt.Sprintf("from\t%d\n_[%d] = %d\n", id, round, id*round)
					if got := c.run(fmt.Sprint("visits = visits + 1 print('from', id) id * ", round)); got != want {
						t.Errorf("got %q, want %q", got, want)
					}
					fmt.Fprintf(c, `{"type": "complete", "id": %d, "text": "world.ti", "cursor": 8}`+"\n", round)
					if _, got := c.until("answer"); got.ID != round || len(got.Candidates) != 1 || !strings.HasSuffix(got.Candidates[0].Text, "ticks") {
						t.Errorf("got %+v", got)
					}
				}
			})
		}
		all.Wait()
		expectInOrder(t, attach(t, path).run("visits"), fmt.Sprint("_[1] = ", clients*rounds))
	})
}

func TestAClientsTroubleIsItsOwn(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		path := socketPath(t)
		defer serve(t, path, L, repl.Options{})()
		bystander := attach(t, path)
		const spin = "print('spinning') io.stdout:flush() while true do pcall(function() while true do end end) end"

		interrupted := attach(t, path)
		interrupted.run("local kept = 1")
		interrupted.send(spin)
		interrupted.until("stdout")
		fmt.Fprintln(interrupted, `{"type": "interrupt"}`)
		output, _ := interrupted.until("prompt")
		expectInOrder(t, output+interrupted.run("kept"), "interrupted!", "_[1] = 1")

		vanishing := attach(t, path)
		vanishing.send(spin)
		vanishing.until("stdout")
		vanishing.Close()

		stalling := attach(t, path)
		stalling.send("local line = ('x'):rep(60000) while true do print(line) end")
		stalling.until("stdout")

		exiting := attach(t, path)
		exiting.send("os.exit(7)")
		if _, bye := exiting.until("bye"); bye.Status != 7 {
			t.Errorf("got %+v", bye)
		}

		dial(t, path) // says nothing
		for sent, want := range map[string]string{
			"GET / HTTP/1.1\r\n":                     "protocol error",
			`{"type": "hello", "version": 2}` + "\n": "speaks version 1",
			strings.Repeat("x", 9<<20):               "longer than 8 MiB",
			`{"type": "hello", "version": 1}` + "\n" + `{"type": "hint", "cursor": 5}` + "\n": "cursor",
		} {
			c := dial(t, path)
			go c.Write([]byte(sent))
			_, bye := c.until("bye")
			expectInOrder(t, bye.Error, want)
		}
		expectInOrder(t, bystander.run("kept, 1 + 1"), "_[1] = nil\n_[2] = 2\n")
	})
}

func TestAClientThatLeavesAStopLetsTheHostGoOn(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		repl.New(L, repl.Options{Stdin: strings.NewReader(""), Stdout: &strings.Builder{}}).Preload()
		mustRun(t, L, "game.lua", "ticks = 0\nfunction tick()\n  ticks = ticks + 1\n  if ask then ask = nil require('prompt').enter() end\nend")
		host, stopHost := startLoop(t, L)
		defer stopHost()
		path := socketPath(t)
		defer serve(t, path, L, repl.Options{Do: host.do})()

		for _, input := range []string{".break tick", "ask = true"} {
			c := attach(t, path)
			for output := c.run(input); !strings.Contains(output, "stopped at game.lua"); {
				if output, _ = c.until("prompt"); t.Failed() {
					return
				}
			}
			c.run("ticks = -1")
			c.Close()
			for other := attach(t, path); other.run("print(ticks > 2)") != "true\n" && !t.Failed(); {
			}
		}
	})
}

func TestCtrlCAtAnotherClientsBreakpoint(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game.lua", "function f()\n  return 1\nend")
		path := socketPath(t)
		defer serve(t, path, L, repl.Options{})()
		debugging, calling := attach(t, path), attach(t, path)
		debugging.run(".break f")
		calling.send("f()")
		output, _ := debugging.until("prompt")
		expectInOrder(t, output, "stopped at game.lua:2")

		fmt.Fprintln(calling, `{"type": "interrupt"}`)
		output, _ = calling.until("prompt")
		expectInOrder(t, output+calling.run("io.read()"), "interrupted!", "_[1] = nil")
		output, _ = debugging.until("prompt")
		expectInOrder(t, output+debugging.run(".bt"), "has been cancelled", "no code is stopped")
	})
}

// Whatever several clients do to one another, the host is sound once they have gone.
func TestClientsThatDebugAtRandom(t *testing.T) {
	inputs := []string{
		".break tick", ".break work if n > 1", ".watch ticks", ".display n", ".delete all", ".step", ".next", ".finish",
		".continue", ".continue", ".bt", ".up", ".locals", "", "work(3)", "coroutine.wrap(work)(2)", "prompt.enter()",
		"prompt.post_mortem = true", "error('x')", "xpcall(error, prompt.postmortem)", "while true do end", "os.exit(1)",
	}
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "game.lua", "ticks = 0\nfunction work(n)\n  if n > 0 then\n    work(n - 1)\n  end\nend\nfunction tick()\n  work(2)\n  ticks = ticks + 1\nend")
		host, stopHost := startLoop(t, L)
		defer stopHost()
		path := socketPath(t)
		defer serve(t, path, L, repl.Options{Do: host.do})()

		var all sync.WaitGroup
		for seed := range uint64(3) {
			all.Go(func() {
				random := rand.New(rand.NewPCG(seed, 1))
				for range 10 {
					c := attach(t, path)
					for range 20 {
						c.send(inputs[random.IntN(len(inputs))])
						time.Sleep(time.Duration(random.IntN(3000)) * time.Microsecond) // any moment will do
						fmt.Fprintln(c, []string{`{"type": "interrupt"}`, `{"type": "complete", "text": "n", "cursor": 1}`}[random.IntN(2)])
					}
					c.CloseWrite()
					if said, _ := io.ReadAll(c); strings.Contains(string(said), "internal error") || strings.Contains(string(said), "Go panic") {
						t.Errorf("the host said:\n%s", said)
					}
				}
			})
		}
		all.Wait()
		last := attach(t, path)
		last.run("ticks = 0")
		for last.run("print(ticks > 2)") != "true\n" && !t.Failed() {
		}
	})
}

func TestTheSocketFile(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer lua51.Close(L)
	path := socketPath(t)
	refused := func(path, want string) {
		t.Helper()
		if err := repl.ListenAndServe(t.Context(), path, L, repl.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	writeFile(t, path, "precious")
	if refused(path, "not a socket"); testenv.ReadFile(t, path) != "precious" {
		t.Error("the file was replaced")
	}
	os.Remove(path)
	refused("@abstract", "must be a file")
	refused(path+strings.Repeat("x", 100), "too long")
	refused(filepath.Join(path, "missing"), "no such file")

	stale, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	if err != nil {
		t.Fatal(err)
	}
	stale.SetUnlinkOnClose(false)
	stale.Close()
	stop := serve(t, path, L, repl.Options{})
	defer stop()
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info.Mode(), err)
	}
	refused(path, "another program is listening")

	c := attach(t, path)
	stop()
	_, bye := c.until("bye")
	expectInOrder(t, bye.Error, "the host closed the console")
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) > 0 {
		t.Errorf("it left %v", files)
	}
}
