//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

const showArgs = `for i = -6, #arg do if arg[i] then io.write(i, "=", arg[i], " ") end end print(select("#", ...), ...)`

// Each of these is also run by lua5.1, which must agree.
var commandLines = []struct {
	args, env []string
	stdin     string
	stdout    string
	status    int
}{
	{args: []string{"-e", "x = 1", "-ex = x + 1", "-e", "print(x, arg)"}, stdout: "2\tnil\n"},
	{args: []string{"-e", "print(loaded)", "-lmod", "-l", "mod", "-e", "print(loaded, mod)"}, stdout: "nil\nmod\tnil\n"},
	{args: []string{"-l", "mod"}, stdin: "print(loaded)", stdout: "mod\n"},
	{args: []string{"-e", "x=1", "args.lua", "-e", "a b", ""}, stdout: "-3=lua -2=-e -1=x=1 0=args.lua 1=-e 2=a b 3= 3\t-e\ta b\t\n"},
	{args: []string{"--", "args.lua", "--"}, stdout: "-2=lua -1=-- 0=args.lua 1=-- 1\t--\n"},
	{args: []string{"-", "a"}, stdin: showArgs, stdout: "-1=lua 0=- 1=a 1\ta\n"},
	{args: []string{"--", "-"}, stdout: "a file named -\n"},
	{args: []string{"--"}, stdin: "print(arg)", stdout: "nil\n"},
	{stdin: "#!/usr/bin/lua\nprint(debug.getinfo(1, 'l').currentline, debug.getinfo(1, 'S').source)", stdout: "2\t=stdin\n"},
	{args: []string{"-v"}, stdin: "print('not run')"},
	{args: []string{"-v", "-e", "print(_VERSION)"}, stdout: "Lua 5.1\n"},
	{args: []string{"-e", "print(io.read())"}, stdin: "data\n", stdout: "data\n"},
	{args: []string{"-e", "io.write('kept') os.exit(3)"}, stdout: "kept", status: 3},
	{args: []string{"-e", "p = newproxy(true) getmetatable(p).__gc = function() print('closed') end"}, stdout: "closed\n"},
	{args: []string{"-e", "io.write('before') error('x')", "-e", "print('after')"}, stdout: "before", status: 1},
	{args: []string{"-e", "error({})", "-i"}, status: 1},
	{args: []string{"-e", "error()"}, status: 1},
	{args: []string{"-e", "x ="}, status: 1},
	{args: []string{"-"}, stdin: "error('x')", status: 1},
	{args: []string{"-l", "missing"}, status: 1},
	{args: []string{"missing.lua"}, status: 1},
	{args: []string{"."}, status: 1},
	{args: []string{"-e"}, status: 1},
	{args: []string{"-x"}, status: 1},
	{args: []string{"-iv"}, status: 1},
	{args: []string{"--x"}, status: 1},
	{args: []string{"-e", "print(x)"}, env: []string{"LUA_INIT=x = 'code'"}, stdout: "code\n"},
	{args: []string{"-e", "print(loaded)"}, env: []string{"LUA_INIT=@mod.lua"}, stdout: "nil\n"},
	{args: []string{"-e", "print(1)"}, env: []string{"LUA_INIT=error('x')"}, status: 1},
	{args: []string{"-e", "print(1)"}, env: []string{"LUA_INIT=@missing.lua"}, status: 1},
	{args: []string{"-l", "inner", "-l", "mod", "-e", "print(found, loaded)"}, env: []string{"LUA_PATH=lib/?.lua;;"}, stdout: "true\tmod\n"},
	{args: []string{"-l", "mod"}, env: []string{"LUA_PATH=lib/?.lua"}, status: 1},
}

func checkCommandLines(t *testing.T, program string) {
	for _, c := range commandLines {
		h := newHome(t, c.env...)
		h.write("args.lua", showArgs)
		h.write("mod.lua", "loaded = ...")
		h.write("lib/inner.lua", "found = true")
		h.write("-", "print('a file named -')")
		got := h.runProgram(program, c.stdin, c.args...)
		if got.stdout != c.stdout || got.status != c.status {
			t.Errorf("%q %q: got %+v, want %q and status %d", c.env, c.args, got, c.stdout, c.status)
		}
	}
}

func TestCommandLines(t *testing.T) { checkCommandLines(t, testenv.Gluap(t)) }

func TestCommandLinesUnderLua51(t *testing.T) { checkCommandLines(t, testenv.Program(t, "lua5.1")) }

func TestOurOwnOptionsAndMessages(t *testing.T) {
	long := strings.Repeat("folder/", 12) + "bad.lua"
	for _, c := range []struct {
		args, env []string
		stdin     string
		want      outcome // stdout and stderr are prefixes, and empty only if nothing is printed
	}{
		{args: []string{"-v"}, want: outcome{stderr: "Lua 5.1.5 (gluap "}},
		{args: []string{"--help"}, want: outcome{stdout: "usage: gluap"}},
		{args: []string{"-x"}, want: outcome{stderr: "gluap: unrecognized option '-x'\nusage: gluap", status: 1}},
		{args: []string{"--debug"}, want: outcome{stderr: "gluap: '--debug' needs a script", status: 1}},
		{args: []string{"-e", "print(x)"}, env: []string{"LUA_INIT=x=1", "LUA_INIT_5_1=x=2"}, want: outcome{stdout: "2\n"}},
		{args: []string{"-E", "-e", "print(x, package.path:find('own'))"}, env: []string{"LUA_INIT=x=1", "LUA_PATH=own"}, want: outcome{stdout: "nil\tnil\n"}},
		{args: []string{"fails.lua"}, want: outcome{stderr: "gluap: fails.lua:3: failed\nstack traceback:\n\t[C]: in function 'error'\n\tfails.lua:3: in function 'f'\n", status: 1}},
		{args: []string{"-e", "error{code = 1}"}, want: outcome{stderr: "gluap: { code = 1 }\nstack traceback:", status: 1}},
		{args: []string{"-e", "error()"}, want: outcome{status: 1}},
		{args: []string{"--post-mortem", "-e", "error()"}, want: outcome{status: 1}},
		{args: []string{"-e", "print(1) error(nil, 0)"}, want: outcome{stdout: "1\n", status: 1}},
		{stdin: "error('x')", want: outcome{stderr: "gluap: stdin:1: x\n", status: 1}},
		{args: []string{"-e", "print(1) os.execute('echo 2') print(3)"}, want: outcome{stdout: "1\n2\n3\n"}},
		{args: []string{"-e", "x = 1", "-i"}, stdin: "print(x)\nerror('e')\nprint(io.read())\ndata\nif x then\nprint(2) end\n", want: outcome{stdout: "> 1\n> > data\n> >> 2\n> \n", stderr: "Lua 5.1"}},
		{args: []string{"-i", "-e", "_PROMPT, _PROMPT2 = 'a', 'b'"}, stdin: "do\nend\nos.exit(4)\n", want: outcome{stdout: "aba", stderr: "Lua 5.1", status: 4}},
		{args: []string{"--check", "fails.lua"}},
		{args: []string{"--check", long, "fails.lua", "missing.lua", "-"}, stdin: "x = ", want: outcome{status: 1, stderr: long +
			":2: unexpected symbol near '='\ncannot open missing.lua: No such file or directory\nstdin:1: unexpected symbol near '<eof>'\n"}},
		{args: []string{"-e", "require 'prompt' print(prompt.describe{1}, prompt.call(type, 1), prompt.interactive)"}, want: outcome{stdout: "{ 1 }\tnumber\tfalse\n"}},
		{args: []string{"-e", "print(require('prompt').call(error, 'x'))"}, want: outcome{stdout: "false\n", stderr: "x\n"}},
		{args: []string{"-e", "local n = 1 require('prompt').enter() print(n)"}, stdin: "n = 2\n", want: outcome{
			stdout: "stopped at (command line):1: in main chunk\n  1 | local n = 1 require('prompt').enter() print(n)\n(.help lists the commands; Ctrl-D goes on)\ndebug> debug> \n2\n"}},
		{args: []string{"-e", "require('prompt').enter() print('not run')"}, stdin: "os.exit(5)\n", want: outcome{stdout: "stopped at ", status: 5}},
		{args: []string{"--attach", "missing.sock"}, want: outcome{stderr: "gluap: cannot attach to missing.sock: no such file", status: 1}},
	} {
		h := newHome(t, c.env...)
		h.write("fails.lua", failingScript)
		h.write(long, "x = 1\nx = = 2")
		got := h.run(c.stdin, c.args...)
		starts := func(text, prefix string) bool { return strings.HasPrefix(text, prefix) && (prefix != "" || text == "") }
		if got.status != c.want.status || !starts(got.stdout, c.want.stdout) || !starts(got.stderr, c.want.stderr) {
			t.Errorf("%q: got %+v, want %+v", c.args, got, c.want)
		}
	}
}

const failingScript = "local function f(n)\n  local twice = 2 * n\n  error('failed')\nend\nf(21)\n"

func TestPostMortem(t *testing.T) {
	h := newHome(t)
	h.write("fails.lua", failingScript)
	got := h.run("twice\n.up\n", "--post-mortem", "fails.lua")
	expectInOrder(t, got.stdout, "stopped at fails.lua:3", "_[1] = 42", "#1 fails.lua:5")
	if got.status != 1 || strings.Count(got.stderr, "fails.lua:3: failed") != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestDebug(t *testing.T) {
	h := newHome(t)
	h.write("sum.lua", "print('start')\nlocal function add(a, b)\n  return a + b\nend\nlocal total = 0\nfor i = 1, 3 do\n  total = add(total, i)\nend\nprint(total, ...)\n")
	got := h.run(".break add if b == 2\n.watch total\n.continue\n.continue\n.disable 2\n.continue\na = 100\n.break 7\n", "--debug", "sum.lua", "argument")
	expectInOrder(t, got.stdout, "stopped at sum.lua:1", "start\n", "total changed from nil to 0", "total changed from 0 to 1",
		"breakpoint 1", "stopped at sum.lua:3", "105\targument\n")
	if got.status != 0 || got.stderr != "" {
		t.Errorf("got %+v", got)
	}
}

func TestWhichRCFileLoads(t *testing.T) {
	h := newHome(t)
	loaded := func(args ...string) string { return h.run("print(from)\n", args...).stdout }
	for _, path := range []string{".config/luaprc.lua", ".luaprc.lua", ".config/gluap/rc.lua"} {
		h.write(path, "\xef\xbb\xbffrom = '"+path+"'\r\nprompt.colorize = true\r\n")
		if got := loaded("-i"); got != "> "+path+"\n> \n" {
			t.Errorf("got %q, want %s", got, path)
		}
	}
	if got := loaded("-i", "--no-rc") + loaded(); got != "> nil\n> \nnil\n" {
		t.Errorf("got %q", got)
	}
	h.write("xdg/gluap/rc.lua", "from = 'xdg' error('in the rc file')")
	h.env = append(h.env, "XDG_CONFIG_HOME="+h.dir+"/xdg")
	expectInOrder(t, loaded("-i"), "xdg")
	h.env = append(h.env, "XDG_CONFIG_HOME=xdg", "HOME=")
	expectInOrder(t, loaded("-i"), "nil")
}

func TestTheExampleRCFile(t *testing.T) {
	h := newHome(t)
	h.write(".luaprc.lua", "dofile '"+testenv.Root(t)+"/examples/rc.lua'")
	got := h.run(".json {1}\nio.stdin\n", "-i")
	expectInOrder(t, got.stdout+got.stderr, "M> [\n  1\n]\n", "_[1] = <file>")
}

func TestSignalsToAScript(t *testing.T) {
	const spin = "io.write('ready\\n') io.flush() io.write('buffered') while true do end"
	for _, c := range []struct {
		signal     syscall.Signal
		code, want string
		ending     string
	}{
		{syscall.SIGINT, "print(pcall(function() " + spin + " end))", "interrupted!", "exit status 0"},
		{syscall.SIGINT, spin, "interrupted!\nstack traceback:", "exit status 1"},
		{syscall.SIGTERM, spin, "", "signal: terminated"},
		{syscall.SIGHUP, spin, "", "signal: hangup"},
	} {
		command := newHome(t).command(testenv.Gluap(t), "-e", c.code)
		pipe, _ := command.StdoutPipe()
		command.Stderr = command.Stdout
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		output := bufio.NewReader(pipe)
		output.ReadString('\n')
		command.Process.Signal(c.signal)
		rest, _ := io.ReadAll(output)
		command.Wait()
		if expectInOrder(t, string(rest), c.want); command.ProcessState.String() != c.ending {
			t.Errorf("%v: ended with %v", c.signal, command.ProcessState)
		}
	}
}

func TestAnIgnoredSignalStaysIgnored(t *testing.T) {
	for _, name := range []string{"HUP", "INT"} {
		// The shell dies too if gluap has caught the signal, however late gluap acts on it.
		code := "os.execute('kill -" + name + " $PPID $$; echo alive')"
		got := newHome(t).runProgram("sh", "", "-c", `trap '' `+name+`; exec "$0" -e "$1"`, testenv.Gluap(t), code)
		if got != (outcome{stdout: "alive\n"}) {
			t.Errorf("SIG%s: got %+v", name, got)
		}
	}
}

// A sh block in the docs has commands after "$ ", each followed by its output.
func TestCommandsInTheDocs(t *testing.T) {
	for _, name := range []string{"command-line.md", "dialect.md"} {
		checkCommandsIn(t, name)
	}
}

func checkCommandsIn(t *testing.T, name string) {
	page, err := os.ReadFile(testenv.Root(t) + "/docs/" + name)
	blocks := regexp.MustCompile("(?s)```sh\n\\$ (.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("no examples: ", err)
	}
	h := newHome(t)
	for _, block := range blocks {
		for example := range strings.SplitSeq(strings.TrimSuffix(block[1], "\n"), "\n$ ") {
			command, want, _ := strings.Cut(example, "\n")
			got := h.runProgram("sh", "", "-c", `exec 2>&1; program=$1; gluap() { "$program" "$@"; }; `+command, "sh", testenv.Gluap(t))
			if got.stdout != strings.TrimPrefix(want+"\n", "\n") {
				t.Errorf("%s printed %q", command, got.stdout)
			}
		}
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	h := newHome(t)
	for _, pipeline := range []string{`"$1" -e 'while true do print(1) end' | head -n 1`, `yes 'print(1)' | "$1" -i 2>&1 | head -n 2 | tail -n 1`} {
		if got := h.runProgram("sh", "", "-c", pipeline, "sh", testenv.Gluap(t)); !strings.HasSuffix(got.stdout, "1\n") || strings.Contains(got.stderr, "gluap") {
			t.Errorf("%s: got %+v", pipeline, got)
		}
	}
}
