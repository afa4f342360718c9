package repl_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/pretty"
	"github.com/gluap-lua/gluap/repl"
)

func TestOutputGoesToTheConsole(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		mustRun(t, L, "host", `local print = print function say(text) print(text) end`)
		screen := converse(t, L, repl.Options{Name: "game"},
			`say("one")`, `do io.write("two", 2, "\n") io.stdout:write("three\n") io.stderr:write("four\n") end`,
			`local a, b = 1, 2; a, b = b, a; a, b`, `error("five")`)
		expectInOrder(t, screen, "> one\n", "> two2\nthree\nfour\n", "_[1] = 2\n_[2] = 1\n", "game:1: five")
	})
}

func TestTheHostsPrintGivesWayForAnInput(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		logged := 0
		L.SetGlobal("print", L.NewFunction(func(*lua.LState) int { logged++; return 0 }))
		expectInOrder(t, converse(t, L, repl.Options{}, "io.write('a') print(1.5, nil)"), "a1.5\tnil\n")
		if mustRun(t, L, "after", "print()"); logged != 1 {
			t.Errorf("the host's print ran %d times", logged)
		}
	})
}

func TestAFileSetAsOutputStillGetsIt(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		path := filepath.Join(t.TempDir(), "out")
		converse(t, L, repl.Options{}, fmt.Sprintf(`do io.output(%q) io.write("kept") io.close() end`, path))
		if got := testenv.ReadFile(t, path); got != "kept" {
			t.Errorf("the file holds %q", got)
		}
	})
}

func TestTheHostIsLeftAsFound(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		home := t.TempDir()
		t.Setenv("HOME", home)
		t.Setenv("XDG_STATE_HOME", home)
		snapshot := func() (entries []string) {
			for _, table := range []lua.LValue{L.G.Global, L.GetGlobal("os"), L.GetField(L.GetGlobal("package"), "loaded")} {
				table.(*lua.LTable).ForEach(func(key, value lua.LValue) {
					if fn, ok := value.(*lua.LFunction); ok {
						key = lua.LString(fmt.Sprintf("%v %p", key, fn.GFunction))
					}
					entries = append(entries, fmt.Sprint(key, value))
				})
			}
			slices.Sort(entries)
			return entries
		}
		L.SetContext(t.Context())
		before := snapshot()
		screen := converse(t, L, repl.Options{}, "local x = 1", "_ = x", `require("prompt").describe(x)`, "error('e')", ".watch x")
		expectInOrder(t, screen, `_[1] = "1"`)
		if after := snapshot(); !slices.Equal(before, after) {
			t.Errorf("before: %v\nafter: %v", before, after)
		}
		if L.Context() != t.Context() || L.GetTop() != 0 {
			t.Errorf("the context is %v, and the stack holds %d values", L.Context(), L.GetTop())
		}
		if files, _ := os.ReadDir(home); len(files) > 0 {
			t.Errorf("it made %v", files)
		}
	})
}

func TestExitEndsOnlyTheConsole(t *testing.T) {
	for _, input := range []string{
		"os.exit(3) ran = true", "pcall(os.exit, 3) ran = true", ".exit 3",
		"while true do pcall(os.exit, 3) ran = true end", "coroutine.wrap(function() os.exit(3) ran = true end)()",
	} {
		onBothStates(t, func(t *testing.T, L *lua.LState) {
			code := -1
			screen := converse(t, L, repl.Options{OnExit: func(status int) { code = status }}, input, "ran = true")
			if code != 3 || L.GetGlobal("ran") != lua.LNil || screen != "> " {
				t.Errorf("%s: status %d, ran = %v, screen %q", input, code, L.GetGlobal("ran"), screen)
			}
		})
	}
}

func TestAPanicIsALuaError(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		L.SetGlobal("crash", L.NewFunction(func(*lua.LState) int { panic("boom") }))
		broken := repl.Command{Name: "crash", Run: func(context.Context, *lua.LState, string, io.Writer) error { panic("bang") }}
		screen := converse(t, L, repl.Options{Commands: []repl.Command{broken}}, "crash()", "(pcall(crash))", ".crash", "1 + 1")
		expectInOrder(t, screen, "boom", "_[1] = false", "bang", "_[2] = 2")
	})
}

func TestASandboxGainsNoPowers(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "secret.lua", "leaked = true")
	sandbox := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer sandbox.Close()
	lua.OpenBase(sandbox)
	sandbox.SetTop(0)
	full := lua.NewState()
	defer full.Close()
	locked := repl.Options{NoFiles: true, NoPrograms: true, NoModules: true, NoDebugger: true}

	for L, options := range map[*lua.LState]repl.Options{sandbox: {}, full: locked} {
		screen := converse(t, L, options,
			"io = io or {open = print}", ".load secret.lua", ".save out.lua", "prompt.history = 'h'", "prompt.define('secret.lua')",
			".edit", ".reload secret", ".break x.lua:1", "prompt.enter()", ".full {1}")
		const noFiles, noDebugger = "no access to files", "has no debugger"
		expectInOrder(t, screen, noFiles, noFiles, noFiles, noFiles, "cannot start programs", "cannot load modules", noDebugger, noDebugger, "{ 1 }")
		for _, line := range []string{`x = "sec`, "secret", ".load sec"} {
			result, err := repl.New(L, options).Complete(t.Context(), line, len(line))
			if err != nil || len(result.Candidates) > 0 || result.Load != "" {
				t.Errorf("Tab after %s gave %+v, %v", line, result, err)
			}
		}
		if files, _ := os.ReadDir("."); len(files) != 1 || L.GetGlobal("leaked") != lua.LNil {
			t.Errorf("files: %v, leaked = %v", files, L.GetGlobal("leaked"))
		}
	}
}

func TestAStateWithNoLibraries(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	expectInOrder(t, converse(t, L, repl.Options{}, "t = {n = 7 % 4 .. ''}", "t", "t.x.y", "?t"), `_[1] = { n = "3" }`, "attempt to index field 'x'")
}

func TestConsolesKeepApart(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		first, second := repl.New(L, repl.Options{Name: "first"}), repl.New(L, repl.Options{Name: "second"})
		evaluate(t, first, "local mine = 1; shared = 2; prompt.results = 'r'")
		got := evaluate(t, second, "mine, shared, prompt.name").Values
		want := []repl.Value{{Name: "_[1]", Text: "nil"}, {Name: "_[2]", Text: "2"}, {Name: "_[3]", Text: `"second"`}}
		if !slices.Equal(got, want) {
			t.Errorf("got %v", got)
		}
		if got := evaluate(t, first, "mine").Values; got[0] != (repl.Value{Name: "r[1]", Text: "1"}) {
			t.Errorf("got %v", got)
		}
	})
}

func TestBadOptionsAreAnError(t *testing.T) {
	for want, options := range map[string]repl.Options{
		"unknown style":  {Printing: pretty.Options{Style: "yaml"}},
		"unknown colour": {Colors: pretty.Colors{"string": "plaid"}},
		"a Lua name":     {Results: "a b"},
		"no Run":         {Commands: []repl.Command{{Name: "x"}}},
	} {
		if err := repl.New(nil, options).Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellingStopsRunningCode(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		ctx, cancel := context.WithCancel(t.Context())
		L.SetGlobal("cancel", L.NewFunction(func(*lua.LState) int { cancel(); return 0 }))
		input := strings.NewReader("cancel() while true do pcall(function() while true do end end) end\nlater\n")
		err := repl.New(L, repl.Options{Stdin: input, Stdout: io.Discard}).Run(ctx)
		if rest, _ := io.ReadAll(input); !errors.Is(err, context.Canceled) || string(rest) != "later\n" {
			t.Errorf("got %v, with %q unread", err, rest)
		}
		mustRun(t, L, "after", "assert(1 + 1 == 2)")
	})
}

// onTerminal runs a console on an emulated terminal until stop is called.
func onTerminal(t *testing.T, L *lua.LState, options repl.Options) (term *termtest.Terminal, console *repl.Console, stop func() error) {
	t.Setenv("TERM", "xterm")
	t.Setenv("INPUTRC", os.DevNull)
	term = termtest.Open(t, 70, 30)
	options.Stdin, options.Stdout = term.TTY(), term.TTY()
	console = repl.New(L, options)
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- console.Run(ctx) }()
	term.WaitForEnd(">")
	return term, console, func() error { cancel(); return receive(t, ended) }
}

func TestCancellingRestoresTheTerminal(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	term, console, stop := onTerminal(t, L, repl.Options{})
	term.Type("half")
	term.WaitForScreen("> half")
	fmt.Fprintln(console, "from the host")
	term.WaitForScreen("from the host", "> half")
	if err := stop(); !errors.Is(err, context.Canceled) || term.Raw() || console.Prompting() {
		t.Fatalf("got %v, raw: %v", err, term.Raw())
	}
	term.Send("for the host\r")
	line := make([]byte, 100)
	if n, _ := term.TTY().Read(line); string(line[:n]) != "for the host\n" {
		t.Errorf("the host read %q", line[:n])
	}
}

func TestABusyHostNeverFreezesTyping(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	var state sync.Mutex
	state.Lock()
	term, _, stop := onTerminal(t, L, repl.Options{Do: func(job func()) { state.Lock(); defer state.Unlock(); job() }})
	term.Type("print(math.fl\tmore")
	term.WaitForScreen("> print(math.flmore")
	term.Type(termtest.Ctrl('U') + "6 * 7\r")
	state.Unlock()
	term.WaitForEnd("_[1] = 42", ">")

	state.Lock() // waiting for a key holds nothing
	defer state.Unlock()
	term.Type("never = true\r")
	term.WaitUntil("the input is sent", func() bool { return !term.Raw() })
	if err := stop(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestASlowHostGetsOneJobForAnInput(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	jobs := 0
	screen := converse(t, L, repl.Options{Do: func(job func()) { jobs++; job() }}, "_PROMPT = 'new> '", "1")
	if expectInOrder(t, screen, "> new> _[1] = 1\nnew> "); jobs != 3 {
		t.Errorf("the first prompt and two inputs took %d jobs", jobs)
	}
}

func TestRunReturnsTheErrorOfItsContext(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(io.EOF)
	if err := repl.New(L, repl.Options{Stdin: strings.NewReader(""), Stdout: io.Discard}).Run(ctx); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestAHostsStandInsGiveNoPowers(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		refuse := L.NewFunction(func(L *lua.LState) int { L.RaiseError("not here"); return 0 })
		L.SetField(L.GetGlobal("io"), "open", refuse)
		mustRun(t, L, "sandbox", "function os.execute() end io.popen = nil")
		screen := converse(t, L, repl.Options{}, ".load console.go", ".edit")
		expectInOrder(t, screen, "no access to files", "cannot start programs")
	})
}

func TestAnRCFileHasThePromptGlobal(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		path := filepath.Join(t.TempDir(), "rc.lua")
		writeFile(t, path, `prompt.prompts = {"rc> ", "rc>> "} require("prompt").results = "out"`)
		var screen strings.Builder
		console := repl.New(L, repl.Options{RCFile: path, Stdin: strings.NewReader("1\n"), Stdout: &screen})
		console.LoadRC(t.Context())
		console.Run(t.Context())
		expectInOrder(t, screen.String(), "rc> out[1] = 1")
		mustRun(t, L, "after", "assert(prompt == nil and package.loaded.prompt == nil)")
	})
}

func TestRCFile(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		path := filepath.Join(t.TempDir(), "rc.lua")
		writeFile(t, path, `local p, n = require "prompt", 0
			p.prompts = {function() n = n + 1 return n .. "% " end, function() error("bad prompt") end}
			error("bad rc")`)
		screen := converse(t, L, repl.Options{RCFile: path}, "1 +", "1", "_PROMPT = 'mine> '", "prompt.prompts = {'a', 'b'}", "_PROMPT2 = 'c'", "(", "2)")
		expectInOrder(t, screen, "bad rc", "bad prompt", "1% >> _[1] = 2\n2% mine> aac_[2] = 2")
		if strings.Count(screen, "error in prompt") != 1 {
			t.Errorf("the prompt's error should show once:\n%s", screen)
		}
	})
}

func TestThousandsOfLocals(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	console := repl.New(L, repl.Options{})
	var pasted, names []string
	for i := range 3000 {
		names = append(names, fmt.Sprint("v", i))
		if declaration := fmt.Sprintf("local v%d = %d", i, i); i < 1000 {
			evaluate(t, console, declaration)
		} else {
			pasted = append(pasted, declaration)
		}
	}
	evaluate(t, console, strings.Join(pasted, "\n"))
	if got := evaluate(t, console, "(function() return "+strings.Join(names, "+")+" end)()"); got.Error != "" || got.Values[0].Text != "4498500" {
		t.Errorf("got %+v", got)
	}
}

func TestLargeResultsAreLetGo(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	console := repl.New(L, repl.Options{})
	evaluate(t, console, "local big = ('x'):rep(2^24)")
	for _, input := range []string{"'small'", "big", "{big}", "big", "big", "big", "big"} {
		evaluate(t, console, input)
	}
	if got := evaluate(t, console, "print(_[1], _[2], _[3], #_[-1])").Output; got != "small\tnil\tnil\t16777216\n" {
		t.Errorf("got %.80q", got)
	}
}

func TestATracebackKeepsItsSourceLinesWhateverTheNames(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	output := converse(t, L, repl.Options{}, `t = {["a\n\tb"] = function() error("x") end}`, `function g() t["a\n\tb"]() end`, "g()")
	expectInOrder(t, output, "stack traceback:", "    t = {", "in function 'g'", "    function g()", "in main chunk", "    g()")
}

func TestAFunctionTypedAtAStopKeepsTheNumberThatItCaptured(t *testing.T) {
	L := lua51.NewState(lua51.Options{})
	defer L.Close()
	output := converse(t, L, repl.Options{},
		"function f(a) local x = a + 1 prompt.enter() x = x * 2 if x > 100 then a = 0 end end",
		"function other(a) local y = a * 1000 y = y + 1 if y < 0 then a = 0 end end",
		"f(1)", "function peek() return x end", ".continue", "other(7)", `print("peeked " .. peek() .. ".")`)
	expectInOrder(t, output, "peeked 4.")
}
