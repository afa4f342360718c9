package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/creack/pty"
)

// patience bounds each wait for output.
const patience = 10 * time.Minute

// A terminal is gluap on a pty. It reads raw bytes, since the time that an
// emulator takes to draw them is not gluap's. After an error it does nothing.
type terminal struct {
	cmd    *exec.Cmd
	pty    *os.File
	unread []byte // output since what was last expected
	buffer []byte
	err    error
}

// open starts gluap and waits for its first prompt.
func (b *bench) open(args ...string) *terminal {
	t := &terminal{cmd: b.command(b.gluap, args...), buffer: make([]byte, 1<<16)}
	t.pty, t.err = pty.StartWithSize(t.cmd, &pty.Winsize{Cols: 100, Rows: 40})
	t.expect("> ")
	return t
}

func (t *terminal) close() {
	if t.pty != nil {
		t.cmd.Process.Kill()
		t.cmd.Wait()
		t.pty.Close()
	}
}

// send types keys, and returns the time until each text has appeared in turn.
func (t *terminal) send(keys string, texts ...string) (time.Duration, error) {
	if t.err != nil {
		return 0, t.err
	}
	start := time.Now()
	// A long paste would block while its echo goes unread.
	go t.pty.WriteString(keys)
	for _, text := range texts {
		t.expect(text)
	}
	return time.Since(start), t.err
}

func (t *terminal) expect(text string) {
	if t.err != nil {
		return
	}
	watchdog := time.AfterFunc(patience, func() { t.cmd.Process.Kill() })
	defer watchdog.Stop()
	for {
		if _, rest, found := bytes.Cut(t.unread, []byte(text)); found {
			t.unread = rest
			return
		}
		t.unread = t.unread[max(0, len(t.unread)-500):]
		n, err := t.pty.Read(t.buffer)
		if err != nil {
			t.err = fmt.Errorf("waiting for %q after %q: %w", text, t.unread, err)
			return
		}
		t.unread = append(t.unread, t.buffer[:n]...)
	}
}

// memory returns a field of the process's status, such as VmRSS.
func (t *terminal) memory(field string) string {
	if t.err != nil {
		return "-"
	}
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", t.cmd.Process.Pid))
	return memory(string(status), field)
}
