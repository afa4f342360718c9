// Package termtest runs programs on a pseudo-terminal whose output feeds a
// terminal emulator, so that a test can press keys and look at the screen.
// Where there are no pseudo-terminals, it skips the test.
package termtest

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// patience is how long a test waits for something before it fails.
const patience = 20 * time.Second

// Keys as xterm sends them.
const (
	Enter     = "\r"
	AltEnter  = "\x1b\r"
	Tab       = "\t"
	ShiftTab  = "\x1b[Z"
	Esc       = "\x1b"
	Backspace = "\x7f"
	Delete    = "\x1b[3~"
	Up        = "\x1b[A"
	Down      = "\x1b[B"
	Right     = "\x1b[C"
	Left      = "\x1b[D"
	Home      = "\x1b[H"
	End       = "\x1b[F"
	PageUp    = "\x1b[5~"
	PageDown  = "\x1b[6~"
	F1        = "\x1bOP"
)

// Ctrl returns what Control and a letter send.
func Ctrl(letter byte) string { return string(rune(letter & 0x1f)) }

// Terminal is an emulated terminal. Its methods fail the test on any error.
type Terminal struct {
	t        testing.TB
	keyboard *os.File // the emulator's side of the pseudo-terminal
	tty      *os.File // the program's side
	command  *exec.Cmd
	exited   chan struct{}
	changed  chan struct{} // holds a token when there is new output

	mu       sync.Mutex
	emulator *vt.Emulator
	output   []byte
}

// Open returns a terminal for code in the test's own process: see TTY.
func Open(t testing.TB, columns, rows int) *Terminal {
	t.Helper()
	keyboard, tty, err := pty.Open()
	if errors.Is(err, pty.ErrUnsupported) {
		t.Skip("this system has no pseudo-terminals")
	}
	if err != nil {
		t.Fatal(err)
	}
	term := &Terminal{t: t, keyboard: keyboard, tty: tty, changed: make(chan struct{}, 1), emulator: vt.NewEmulator(columns, rows)}
	term.setSize(columns, rows)
	term.keyboard, err = interruptible(keyboard)
	term.check(err)
	var running sync.WaitGroup
	running.Go(term.emulate)
	running.Go(func() {
		// The emulator blocks until its answers to queries are taken.
		_, _ = io.Copy(term.keyboard, term.emulator)
		_, _ = io.Copy(io.Discard, term.emulator)
	})
	t.Cleanup(func() {
		term.keyboard.Close()
		tty.Close()
		term.emulator.Close()
		running.Wait()
	})
	return term
}

// Start runs command with a new terminal as its controlling one, and as each
// standard stream that is nil. If command.Env is nil it becomes Env(t).
// The program is killed when the test ends.
func Start(t testing.TB, command *exec.Cmd, columns, rows int) *Terminal {
	t.Helper()
	term := Open(t, columns, rows)
	if command.Env == nil {
		command.Env = Env(t)
	}
	if command.Stdin == nil {
		command.Stdin = term.tty
	}
	if command.Stdout == nil {
		command.Stdout = term.tty
	}
	if command.Stderr == nil {
		command.Stderr = term.tty
	}
	control(command, term.tty)
	term.check(command.Start())
	term.command, term.exited = command, make(chan struct{})
	go func() {
		_ = command.Wait() // Wait reports the status
		close(term.exited)
	}()
	t.Cleanup(func() {
		_ = command.Process.Kill() // it may have ended
		<-term.exited
	})
	return term
}

// Env returns a small environment with an empty home folder, and then extra,
// whose "NAME=value" entries win.
func Env(t testing.TB, extra ...string) []string {
	return append([]string{"HOME=" + t.TempDir(), "PATH=" + os.Getenv("PATH"), "TERM=xterm-256color", "LANG=C.UTF-8"}, extra...)
}

// TTY returns the file that a program reads keys from and writes to.
func (term *Terminal) TTY() *os.File { return term.tty }

func (term *Terminal) check(err error) {
	term.t.Helper()
	if err != nil {
		term.t.Fatal(err)
	}
}

func (term *Terminal) emulate() {
	chunk := make([]byte, 64<<10)
	for {
		n, err := term.keyboard.Read(chunk)
		term.mu.Lock()
		term.output = append(term.output, chunk[:n]...)
		_, _ = term.emulator.Write(chunk[:n]) // fails only once closed
		term.mu.Unlock()
		select {
		case term.changed <- struct{}{}:
		default:
		}
		if err != nil {
			return
		}
	}
}

// Send delivers keys all at once, like a paste without brackets.
func (term *Terminal) Send(keys string) {
	term.t.Helper()
	term.check(term.keyboard.SetWriteDeadline(time.Now().Add(patience)))
	_, err := term.keyboard.WriteString(keys)
	term.check(err)
}

// Type delivers keys as a person does: each after the last has been read.
// A character or an escape sequence is one key.
func (term *Terminal) Type(keys string) {
	term.t.Helper()
	for keys != "" {
		n := keyLength(keys)
		term.Send(keys[:n])
		term.WaitUntil("the key to be read", func() bool { return !term.Unread() })
		keys = keys[n:]
	}
}

// Unread reports whether input is waiting that the program could read.
func (term *Terminal) Unread() bool { return hasInput(term.tty) }

func keyLength(keys string) int {
	n := 1
	switch {
	case len(keys) > 2 && (keys[:2] == "\x1b[" || keys[:2] == "\x1bO"):
		for n = 3; n < len(keys) && keys[n-1] < '@'; {
			n++
		}
	case len(keys) > 1 && keys[0] == '\x1b':
		n += keyLength(keys[1:])
	default:
		for n < len(keys) && keys[n]&0xc0 == 0x80 {
			n++
		}
	}
	return n
}

// Paste delivers text as a bracketed paste.
func (term *Terminal) Paste(text string) {
	term.t.Helper()
	term.Send("\x1b[200~" + text + "\x1b[201~")
}

// Resize changes the window's size. Like xterm, the emulator cuts lines
// rather than wrapping them anew.
func (term *Terminal) Resize(columns, rows int) {
	term.t.Helper()
	term.mu.Lock()
	defer term.mu.Unlock()
	term.emulator.Resize(columns, rows)
	term.setSize(columns, rows)
	if term.command == nil {
		term.check(announceResize())
	}
}

func (term *Terminal) setSize(columns, rows int) {
	term.t.Helper()
	term.check(pty.Setsize(term.tty, &pty.Winsize{Cols: uint16(columns), Rows: uint16(rows)}))
}

// Wait waits for the started program to end and for its output to be shown.
// It returns the exit status, or -1 if a signal ended the program.
func (term *Terminal) Wait() int {
	term.t.Helper()
	select {
	case <-term.exited:
	case <-time.After(patience):
		term.t.Fatalf("the program did not end; the screen:\n%s", term.Screen())
	}
	term.Sync()
	return term.command.ProcessState.ExitCode()
}
