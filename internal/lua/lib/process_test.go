package lib_test

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// These tests need a process of their own, with real standard streams.

func gluap(t *testing.T, code string) *exec.Cmd {
	needLinux(t)
	cmd := exec.Command(testenv.Gluap(t), "-e", code)
	cmd.Dir, cmd.Env = t.TempDir(), termtest.Env(t)
	return cmd
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd := gluap(t, `log = io.open("log", "w") log:write("kept") while true do print("y") end`)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	stdout.Close()
	err = cmd.Wait()
	log, _ := os.ReadFile(filepath.Join(cmd.Dir, "log"))
	if line != "y\n" || stderr.Len() > 0 || string(log) != "kept" || cmd.ProcessState.String() != "signal: broken pipe" {
		t.Errorf("it printed %q, logged %q, and ended with %v and %q", line, log, err, &stderr)
	}
}

func TestEveryWayOutFlushes(t *testing.T) {
	for _, ending := range []string{``, `os.exit(3)`, `error("x")`, `coroutine.wrap(os.exit)()`, `killer:write("\n") killer:flush() while true do end`} {
		cmd := gluap(t, `killer = io.popen("read line && kill $PPID", "w")
			io.write("out") io.open("log", "w"):write("kept") `+ending)
		output, _ := cmd.Output()
		if log, _ := os.ReadFile(filepath.Join(cmd.Dir, "log")); string(output) != "out" || string(log) != "kept" {
			t.Errorf("after %q the output is %q and the file holds %q", ending, output, log)
		}
	}
}

func TestTerminalSeesLinesAndQuestions(t *testing.T) {
	term := termtest.Start(t, gluap(t, `
		io.write("name? ") local name = io.read()
		print(pcall(function() print("hello " .. name) io.read() end))
		print("then " .. io.read())
		while true do end`), 80, 10)
	term.WaitFor("name?")
	term.Send("you\r")
	term.WaitFor("hello you")
	term.Send(termtest.Ctrl('c'))
	term.WaitFor("interrupted!")
	term.Send("more\r")
	term.WaitFor("then more")
}

func TestDroppedFilesGiveBackTheirDescriptors(t *testing.T) {
	cmd := gluap(t, `for i = 1, 500 do
		assert(io.open("log", "a")):write("x")
		for line in io.lines("log") do break end
	end
	collectgarbage() io.write(#io.open("log"):read("*a"))`)
	inShell(cmd, `ulimit -n 40; exec "$@"`)
	if output, err := cmd.CombinedOutput(); string(output) != "500" {
		t.Errorf("it printed %q: %v", output, err)
	}
}

func TestUnreadInputIsLeftForTheNextProgram(t *testing.T) {
	for _, code := range []string{`io.read()`, `io.read() os.exit()`} {
		cmd := gluap(t, code)
		inShell(cmd, `printf 'one\ntwo\n' > input; { "$@"; cat; } < input`)
		if output, err := cmd.CombinedOutput(); string(output) != "two\n" {
			t.Errorf("after %s the next program read %q: %v", code, output, err)
		}
	}
}

// inShell makes a command the "$@" of a shell script.
func inShell(cmd *exec.Cmd, script string) {
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", script, "sh"}, cmd.Args...)
}
