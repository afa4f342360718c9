//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// A child inherits an ignored signal, but not a caught one. So the tests that
// send signals also work under nohup.
func TestMain(m *testing.M) {
	for _, s := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	m.Run()
}

// A home is an empty folder that is both a program's HOME and its current folder.
type home struct {
	t   *testing.T
	dir string
	env []string
}

func newHome(t *testing.T, env ...string) *home {
	dir := t.TempDir()
	return &home{t, dir, append([]string{"HOME=" + dir, "PATH=" + os.Getenv("PATH"), "TERM=xterm", "LANG=C.UTF-8"}, env...)}
}

func (h *home) write(name, text string) {
	h.t.Helper()
	path := filepath.Join(h.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o755)); err != nil {
		h.t.Fatal(err)
	}
}

func (h *home) read(name string) string {
	h.t.Helper()
	data, err := os.ReadFile(filepath.Join(h.dir, name))
	if err != nil {
		h.t.Fatal(err)
	}
	return string(data)
}

func (h *home) command(program string, args ...string) *exec.Cmd {
	command := exec.CommandContext(h.t.Context(), program, args...)
	command.Dir, command.Env = h.dir, h.env
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // or a stop would talk to the tester's terminal
	return command
}

type outcome struct {
	stdout, stderr string
	status         int
}

func (h *home) runProgram(program, stdin string, args ...string) outcome {
	h.t.Helper()
	var stdout, stderr strings.Builder
	command := h.command(program, args...)
	command.Args[0] = "lua" // the same arg[-1] for both programs
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		h.t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

func (h *home) run(stdin string, args ...string) outcome {
	h.t.Helper()
	return h.runProgram(testenv.Gluap(h.t), stdin, args...)
}

// start runs gluap on a terminal.
func (h *home) start(args ...string) (*termtest.Terminal, *exec.Cmd) {
	command := h.command(testenv.Gluap(h.t), args...)
	return termtest.Start(h.t, command, 80, 40), command
}

// prompt runs gluap on a terminal, and waits for its prompt.
func (h *home) prompt(args ...string) *termtest.Terminal {
	term, _ := h.start(args...)
	waitForPrompt(term, ">")
	return term
}

// waitForPrompt waits until the screen ends in lines and the editor is reading.
func waitForPrompt(term *termtest.Terminal, lines ...string) {
	term.WaitForEnd(lines...)
	term.WaitUntil("the editor reads", term.Raw)
}

func expectInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("no %q in its place in:\n%s", part, text)
		}
	}
}
