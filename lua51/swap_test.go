package lua51_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

// inBoth runs a host's test on a stock state, which shows that the test is
// fair, and then on one of ours.
func inBoth(t *testing.T, test func(t *testing.T, newState func() *lua.LState)) {
	t.Run("stock", func(t *testing.T) { test(t, func() *lua.LState { return lua.NewState() }) })
	t.Run("lua51", func(t *testing.T) { test(t, func() *lua.LState { return lua51.NewState(lua51.Options{}) }) })
}

func doString(t *testing.T, L *lua.LState, source string) {
	t.Helper()
	if err := L.DoString(source); err != nil {
		t.Fatal(err)
	}
}

func expectFile(t *testing.T, path, want string) {
	t.Helper()
	if got := testenv.ReadFile(t, path); got != want {
		t.Errorf("%s holds %q, want %q", filepath.Base(path), got, want)
	}
}

// captureStdout points os.Stdout at a file until the test ends.
func captureStdout(t *testing.T) (path string) {
	file, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	previous := os.Stdout
	os.Stdout = file
	t.Cleanup(func() {
		os.Stdout = previous
		file.Close()
	})
	return file.Name()
}

// listNames is a chunk that returns the globals, and the fields of libraries.
const listNames = `local names = {}
	for name, value in pairs(_G) do
		names[#names + 1] = name
		if type(value) == "table" and value ~= _G then
			for field in pairs(value) do names[#names + 1] = name .. "." .. field end
		end
	end
	table.sort(names)
	return table.concat(names, " ")`

func namesIn(t *testing.T, L *lua.LState) []string {
	defer L.Close()
	doString(t, L, listNames)
	return strings.Fields(L.ToString(-1))
}

func TestHostKeepsEveryStockName(t *testing.T) {
	ours := namesIn(t, lua51.NewState(lua51.Options{}))
	for _, name := range namesIn(t, lua.NewState()) {
		// In 5.1 the metatable of strings is a table of its own.
		if !slices.Contains(ours, name) && name != "string.__index" {
			t.Errorf("%s is missing", name)
		}
	}
}

func TestStandardGlobalsAreLua51s(t *testing.T) {
	names := func(program string) string {
		command := exec.Command(program, "-e", "io.write((function() "+listNames+" end)())")
		command.Env = []string{}
		out, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		return string(out)
	}
	want := names(testenv.Program(t, "lua5.1"))
	if got := names(testenv.Gluap(t)); got != want {
		t.Errorf("the command has %s\nwant %s", got, want)
	}
	if got := strings.Join(namesIn(t, lua51.NewState(lua51.Options{StandardGlobals: true})), " "); got != want {
		t.Errorf("the state has %s\nwant %s", got, want)
	}
}

func TestPrintKeepsItsPlaceAmongTheHostsOutput(t *testing.T) {
	inBoth(t, func(t *testing.T, newState func() *lua.LState) {
		L := newState()
		defer L.Close()
		stdout := captureStdout(t)
		L.Register("say", func(L *lua.LState) int {
			fmt.Println(L.Get(1))
			return 0
		})
		fmt.Println(1)
		doString(t, L, `print(2) say(3) print(4, 5)`)
		fmt.Println(6)
		expectFile(t, stdout, "1\n2\n3\n4\t5\n6\n")
	})
}

func TestUnfinishedLinesKeepTheirPlace(t *testing.T) {
	stdout := captureStdout(t)
	run(t, newState(t), `io.write(1) io.stdout:write(2)`)
	fmt.Print(3)
	expectFile(t, stdout, "123")
}

func TestFilesAreWrittenAtOnce(t *testing.T) {
	inBoth(t, func(t *testing.T, newState func() *lua.LState) {
		t.Chdir(t.TempDir())
		L := newState()
		defer L.Close()
		doString(t, L, `a = io.open("a", "w") a:write("one") io.output("b") io.write("two")`)
		expectFile(t, "a", "one")
		expectFile(t, "b", "two")
		doString(t, L, `a:close() io.output():close()`)
	})
}

func TestBufferOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	stdout := captureStdout(t)
	L := lua51.NewState(lua51.Options{BufferOutput: true})
	run(t, L, `print("one") io.open("a", "w"):write("two")`)
	expectFile(t, stdout, "")
	expectFile(t, "a", "")
	if err := lua51.Close(L); err != nil {
		t.Error(err)
	}
	expectFile(t, stdout, "one\n")
	expectFile(t, "a", "two")
}

func TestPlainCloseLosesNoOutput(t *testing.T) {
	for _, buffered := range []bool{false, true} {
		t.Chdir(t.TempDir())
		stdout := captureStdout(t)
		L := lua51.NewState(lua51.Options{BufferOutput: buffered})
		run(t, L, `io.stdout:setvbuf("full") io.write("out")
			kept = io.open("kept", "w") kept:setvbuf("full") kept:write("one")
			io.open("dropped", "w"):write("two")`)
		file := L.GetGlobal("kept")
		runtime.GC()
		L.Close()
		expectFile(t, stdout, "out")
		expectFile(t, "kept", "one")
		expectFile(t, "dropped", "two")

		other := newState(t)
		other.SetGlobal("file", file)
		run(t, other, `assert(not file:seek(), "the file is still open")`)
	}
}

func TestPlainCloseWaitsOnlyForProgramsThatWereWrittenTo(t *testing.T) {
	testenv.Program(t, "sh")
	t.Chdir(t.TempDir())
	L := lua51.NewState(lua51.Options{})
	// The second program ends only once the test has gone on to remove its file.
	run(t, L, `io.popen("sort > sorted", "w"):write("b\na\n")
		assert(io.popen("echo > running; echo; while [ -e running ]; do sleep 1; done 2>&-"):read())`)
	L.Close()
	expectFile(t, "sorted", "a\nb\n")
}

func TestHostsPanicGetsUncaughtErrors(t *testing.T) {
	type hostsOwn string
	inBoth(t, func(t *testing.T, newState func() *lua.LState) {
		for code, want := range map[string]string{
			`error("raised")`:                       "raised",
			`return nil + 1`:                        "nil",
			`refuse()`:                              "refused",
			`string.rep()`:                          "bad argument #1",
			`pcall(error, "caught") error("later")`: "later",
			`table.sort({1, 2}, function() refuse() end)`: "refused",
		} {
			L := newState()
			defer L.Close()
			L.Register("refuse", func(L *lua.LState) int { L.RaiseError("refused"); return 0 })
			L.Panic = func(L *lua.LState) { panic(hostsOwn(L.Get(-1).String())) }
			ours, _ := lua51.Load(L, code, "=test")
			theirs, _ := L.LoadString(code)
			for _, chunk := range []*lua.LFunction{ours, theirs} {
				if err := L.CallByParam(lua.P{Fn: chunk, Protect: true}); err == nil || err.(*lua.ApiError).Type != lua.ApiErrorRun {
					t.Errorf("%s: a protected call gave %#v", code, err)
				}
				func() {
					defer func() {
						thrown := recover()
						if got, _ := thrown.(hostsOwn); !strings.Contains(string(got), want) {
							t.Errorf("%s: the panic was %#v", code, thrown)
						}
					}()
					L.CallByParam(lua.P{Fn: chunk})
				}()
			}
		}
	})
}

func TestStackSizes(t *testing.T) {
	const recurse = `local depth = 0
		local function f(...) depth = depth + 1 f(...) end
		local _, message = pcall(f, unpack({}, 1, %d))
		assert(message:find("overflow"), message)
		assert(%d <= depth and depth <= %d, depth)`
	for _, c := range []struct {
		options            lua51.Options
		width, least, most int
	}{
		{lua51.Options{CallStackSize: 50}, 0, 45, 50},
		{lua51.Options{CallStackSize: 100_000}, 0, 99_995, 100_000},
		{lua51.Options{CallStackSize: -1, RegistryMaxSize: -1}, 0, 19_995, 20_000},
		{lua51.Options{RegistryMaxSize: 10_000}, 100, 40, 100},
	} {
		L := lua51.NewState(c.options)
		defer L.Close()
		code := fmt.Sprintf(recurse, c.width, c.least, c.most)
		run(t, L, code)
		run(t, L, "coroutine.wrap(function() "+code+" end)()")
		doString(t, L, code)
		if c.options.CallStackSize >= 0 {
			thread, _ := L.NewThread()
			run(t, thread, code)
		}
	}
}

func TestChannelsAndSetenv(t *testing.T) {
	inBoth(t, func(t *testing.T, newState func() *lua.LState) {
		t.Setenv("GLUAP_TEST_VARIABLE", "")
		L := newState()
		defer L.Close()
		jobs := make(chan lua.LValue, 1)
		jobs <- lua.LNumber(20)
		L.SetGlobal("jobs", lua.LChannel(jobs))
		run(t, L, `local _, job = jobs:receive()
			local own = require("channel").make(1)
			assert(type(own) == "channel" and own == own and own ~= jobs and ({[own] = 1})[own])
			own:send(job + 1)
			channel.select({"|<-", own, function(ok, n) jobs:send(2 * n) end})
			jobs:close()
			assert(os.setenv("GLUAP_TEST_VARIABLE", "set") and os.getenv("GLUAP_TEST_VARIABLE") == "set")`)
		if got := <-jobs; got != lua.LNumber(42) {
			t.Errorf("the channel gave %v", got)
		}
	})
}

func TestHostSteersRequire(t *testing.T) {
	inBoth(t, func(t *testing.T, newState func() *lua.LState) {
		defer func(path, variable string) { lua.LuaPathDefault, lua.LuaPath = path, variable }(lua.LuaPathDefault, lua.LuaPath)
		lua.LuaPathDefault, lua.LuaPath = "plugins/?.lua", "GLUAP_TEST_PATH"
		t.Setenv("GLUAP_TEST_PATH", "first/?.lua;;")
		L := newState()
		defer L.Close()
		module := func(L *lua.LState) int { return L.GetTop() }
		L.PreloadModule("preloaded", module)
		L.GetField(L.Get(lua.RegistryIndex), "_LOADERS").(*lua.LTable).Append(L.NewFunction(func(L *lua.LState) int {
			L.Push(L.NewFunction(module))
			return 1
		}))
		run(t, L, `assert(package.path == "first/?.lua;plugins/?.lua;", package.path)
			assert(require("preloaded") == "preloaded" and require("served") == "served")`)
	})
}

func TestIncludeGoStackTrace(t *testing.T) {
	for _, include := range []bool{false, true} {
		L := lua51.NewState(lua51.Options{IncludeGoStackTrace: include})
		defer L.Close()
		L.Register("crash", func(*lua.LState) int { panic("crashed") })
		if err := L.DoString("crash()"); err == nil || strings.Contains(err.Error(), "swap_test.go") != include {
			t.Errorf("with the option %v, the error is %v", include, err)
		}
	}
}

func TestOmit(t *testing.T) {
	probes := map[lua51.Libraries]string{
		lua51.Base:      `return print or _VERSION or _GOPHER_LUA_VERSION`,
		lua51.Package:   `return package or require or module`,
		lua51.Coroutine: `return coroutine`,
		lua51.Table:     `return table`,
		lua51.IO:        `return io or require("io")`,
		lua51.OS:        `return os or require("os")`,
		lua51.String:    `return string or ("").len`,
		lua51.Math:      `return math`,
		lua51.Debug:     `return debug`,
		lua51.Channel:   `return channel`,
		lua51.LFS:       `return require("lfs")`,
		lua51.Bit:       `return require("bit")`,
		lua51.LPeg:      `return require("lpeg")`,
		lua51.CJSON:     `return require("cjson") and require("cjson.safe")`,
		lua51.Term:      `return require("term.core")`,
		lua51.System:    `return require("system.core")`,
	}
	needs := map[lua51.Libraries]lua51.Libraries{
		lua51.LFS: lua51.Package | lua51.IO, lua51.Term: lua51.Package | lua51.IO, lua51.System: lua51.Package | lua51.OS,
		lua51.Bit: lua51.Package, lua51.LPeg: lua51.Package, lua51.CJSON: lua51.Package,
	}
	for one := range probes {
		for _, omit := range []lua51.Libraries{one, ^one, ^(one | needs[one])} {
			L := lua51.NewState(lua51.Options{Omit: omit, IgnoreEnvironment: true})
			for library, probe := range probes {
				got := L.DoString(probe) == nil && L.ToBool(-1)
				if want := omit&(library|needs[library]) == 0; got != want {
					t.Errorf("with Omit: %#x, %q is %v", omit, probe, got)
				}
			}
			if err := lua51.Close(L); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestEveryStateStartsWithTheSameSeed(t *testing.T) {
	for range 2 {
		run(t, newState(t), `assert(math.random(1000) == 841)`)
	}
}
