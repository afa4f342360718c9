package repl_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func Example() {
	L := lua.NewState()
	defer L.Close()
	L.SetGlobal("score", lua.LNumber(41))

	// Leave the streams out to use the terminal.
	options := repl.Options{Name: "game", Stdin: strings.NewReader("score + 1\n.exit\n"), Stdout: os.Stdout}
	if err := repl.New(L, options).Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// > _[1] = 42
	// >
}

// The console shares the state with the host's other goroutines through a lock.
func ExampleOptions_do() {
	L := lua.NewState()
	defer L.Close()
	var state sync.Mutex
	console := repl.New(L, repl.Options{Do: func(job func()) {
		state.Lock()
		defer state.Unlock()
		job()
	}})
	result, _ := console.Evaluate(context.Background(), "1 + 1")
	fmt.Println(result.Values[0].Text)
	// Output: 2
}

func ExampleCommand() {
	L := lua.NewState()
	defer L.Close()
	spawn := repl.Command{Name: "spawn", Summary: "add a monster",
		Run: func(_ context.Context, L *lua.LState, kind string, out io.Writer) error {
			L.SetGlobal("monster", lua.LString(kind))
			_, err := fmt.Fprintln(out, "spawned a", kind)
			return err
		},
	}
	result, _ := repl.New(L, repl.Options{Commands: []repl.Command{spawn}}).Evaluate(context.Background(), ".spawn troll")
	fmt.Print(result.Output)
	// Output: spawned a troll
}

func ExampleConsole_Evaluate() {
	L := lua.NewState()
	defer L.Close()
	console := repl.New(L, repl.Options{})
	for _, input := range []string{"for i = 1, 2 do", "print('hello'); {1, 2}", "nope()"} {
		switch result, _ := console.Evaluate(context.Background(), input); {
		case result.Incomplete:
			fmt.Println("needs more")
		case result.Error != "":
			fmt.Println(strings.Split(result.Error, "\n")[0])
		default:
			fmt.Print(result.Output, result.Values[0].Name, " is ", result.Values[0].Text, "\n")
		}
	}
	// Output:
	// needs more
	// hello
	// _[1] is { 1, 2 }
	// stdin:1: attempt to call global 'nope' (a nil value)
}

func ExampleConsole_Complete() {
	L := lua.NewState()
	defer L.Close()
	line := "print(math.flo"
	result, _ := repl.New(L, repl.Options{}).Complete(context.Background(), line, len(line))
	fmt.Println(line[:result.Start] + result.Candidates[0].Text + line[result.End:])
	// Output: print(math.floor
}

func ExampleConsole_Call() {
	L := lua51.NewState(lua51.Options{})
	defer lua51.Close(L)
	console := repl.New(L, repl.Options{Stdout: os.Stdout})
	chunk, _ := lua51.Load(L, "return {half = ... / 2}", "=rules")
	ctx := context.Background()

	values, _ := console.Call(ctx, chunk, lua.LNumber(5))
	text, _ := console.Describe(ctx, values[0])
	fmt.Println(text)
	console.Call(ctx, chunk, lua.LTrue)
	// Output:
	// { half = 2.5 }
	// rules:1: attempt to perform arithmetic on a boolean value
	// stack traceback:
	// 	rules:1: in main chunk
}

func ExampleConsole_Enter() {
	L := lua.NewState()
	defer L.Close()
	console := repl.New(L, repl.Options{Stdin: strings.NewReader("damage = 0\n"), Stdout: io.Discard})
	L.SetGlobal("pause", L.NewFunction(func(L *lua.LState) int {
		console.Enter(context.Background(), L)
		return 0
	}))
	L.DoString(`local function hit(damage) pause() return 100 - damage end health = hit(30)`)
	fmt.Println(L.GetGlobal("health"))
	// Output: 100
}

func ExampleConsole_PostMortemHandler() {
	L := lua.NewState()
	defer L.Close()
	console := repl.New(L, repl.Options{Stdin: strings.NewReader("seen = clue\n"), Stdout: io.Discard})
	handler := L.NewFunction(console.PostMortemHandler(context.Background()))
	chunk, _ := L.LoadString(`local clue = "found it" error("failed")`)
	err := L.CallByParam(lua.P{Fn: chunk, Protect: true, Handler: handler})
	fmt.Println(L.GetGlobal("seen"), err != nil)
	// Output: found it true
}

func ExampleConsole_Debug() {
	L := lua51.NewState(lua51.Options{})
	defer lua51.Close(L)
	console := repl.New(L, repl.Options{Stdin: strings.NewReader(".next\nn = 20\n.continue\n"), Stdout: io.Discard})
	chunk, _ := lua51.Load(L, "local n = 1\nreturn n * 2", "=rules")
	values, _ := console.Debug(context.Background(), chunk)
	fmt.Println(values[0])
	// Output: 40
}

func ExampleConsole_Preload() {
	L := lua.NewState()
	defer L.Close()
	repl.New(L, repl.Options{}).Preload()
	L.DoString(`print(require("prompt").describe({1, key = "value"}))`)
	// Output: { 1, key = "value" }
}

func ExampleDefine() {
	L := lua.NewState()
	defer L.Close()
	repl.Define(L, []byte(`{"global": {"type": "table", "fields": {
		"spawn": {"type": "function", "args": [{"name": "kind"}], "description": "Adds a monster."}}}}`))
	result, _ := repl.New(L, repl.Options{}).Evaluate(context.Background(), "?spawn")
	fmt.Println(strings.Split(result.Output, "\n")[0])
	// Output: spawn(kind)
}

func ExampleListenAndServe() {
	L := lua.NewState()
	defer L.Close()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// Then, in a shell: gluap --attach game.sock
	log.Print(repl.ListenAndServe(ctx, "game.sock", L, repl.Options{Name: "game"}))
}

func ExampleServer() {
	server := repl.NewServer(repl.Options{Name: "shop"})
	L := lua.NewState()
	defer L.Close()
	defer server.Remove(L)
	// With "go server.ListenAndServe(ctx, path)", clients see each state that has been used.

	done := server.Use(L, "GET /cart")
	defer done()
	if err := L.DoString(`print("two pears")`); err != nil {
		log.Fatal(err)
	}
	// Output: two pears
}

func ExampleServe() {
	L := lua.NewState()
	defer L.Close()
	// A socket that the service manager opened, and whose permissions it set.
	listener, err := net.FileListener(os.NewFile(3, "console"))
	if err != nil {
		log.Fatal(err)
	}
	log.Print(repl.Serve(context.Background(), listener, L, repl.Options{}))
}
