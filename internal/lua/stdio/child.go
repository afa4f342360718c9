package stdio

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// A child is a running shell command.
type child struct {
	cmd  *Command
	pipe *os.File      // our end, for Popen
	done chan struct{} // closed when it has ended

	writtenTo bool // the pipe is its input
}

// Execute runs a shell command on the standard streams and returns its status
// as C's system does.
func (s *Streams) Execute(L *lua.LState, command string) (status int) {
	var c *child
	err := s.withSpareDescriptors(func() error {
		c = s.newChild(command)
		return c.cmd.Start()
	})
	if err != nil {
		return -1
	}
	go s.reap(c)
	s.executing.Store(true)
	defer s.executing.Store(false)
	c.wait(L)
	status = waitStatus(c.cmd.ProcessState)
	if status == interruptedStatus {
		// The same Ctrl-C may still be on its way to us. It must arrive before a
		// loop starts its next command, which would never see it.
		for waited := time.Duration(0); waited < interruptDelay; waited += pollInterval {
			time.Sleep(pollInterval)
			vm.Poll(L)
		}
	}
	return status
}

// interruptDelay is how long a signal may take to become an interrupt.
const interruptDelay = 200 * time.Millisecond

// Executing reports, to any goroutine, whether Execute is waiting. C's system
// leaves Ctrl-C to the child for that time, and a command may do likewise.
func (s *Streams) Executing() bool { return s.executing.Load() }

// wait waits for the child to end. An interrupt raised in L kills it.
func (c *child) wait(L *lua.LState) {
	defer c.cmd.Process.Kill() // does nothing once it has ended
	tick := time.NewTicker(pollInterval)
	defer tick.Stop()
	for {
		select {
		case <-c.done:
			return
		case <-tick.C:
			if !c.sharesTerminal() {
				vm.Poll(L)
			}
		}
	}
}

// sharesTerminal reports whether the child reads our terminal. If so Ctrl-C
// reaches it too, and is its own business: it may be an editor or a shell.
func (c *child) sharesTerminal() bool {
	file, ok := c.cmd.Stdin.(*os.File)
	return ok && tty.IsTerminal(file)
}

// Popen starts a shell command, and returns its output for mode "r" or its
// input for mode "w". Where there is a text mode, "b" or "t" may follow.
func (s *Streams) Popen(command, mode string) (*File, error) {
	text := isTextMode(mode)
	if HasTextMode {
		mode = strings.TrimRight(mode, "bt")
	}
	if mode != "r" && mode != "w" {
		return nil, syscall.EINVAL
	}
	var c *child
	err := s.withSpareDescriptors(func() error {
		c = s.newChild(command)
		return c.startPiped(mode == "r")
	})
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	s.children = append(s.children, c)
	s.mu.Unlock()
	go s.reap(c)
	f := s.newFile(c.pipe, mode == "r", mode == "w")
	f.SetText(text)
	f.close = func() error {
		_ = s.Stdout.Flush() // the child may be about to write there
		return s.opened.close(c.pipe)
	}
	f.child = c
	return f, nil
}

// newChild flushes all files, so that the command finds what was written.
func (s *Streams) newChild(command string) *child {
	_ = s.Flush() // the failure of a file is not the command's
	cmd := ShellCommand(command)
	if file := s.Stdin.OS(); file != nil {
		cmd.Stdin = file
	}
	cmd.Stdout = s.childOutput(s.Stdout.out)
	cmd.Stderr = s.childOutput(s.Stderr.out)
	return &child{cmd: cmd, done: make(chan struct{})}
}

func (c *child) startPiped(read bool) error {
	ours, theirs, err := os.Pipe()
	if err != nil {
		return err
	}
	if read {
		c.cmd.Stdout = theirs
	} else {
		ours, theirs = theirs, ours
		c.cmd.Stdin = theirs
	}
	defer theirs.Close()
	if err := c.cmd.Start(); err != nil {
		return errors.Join(err, ours.Close())
	}
	c.pipe, c.writtenTo = ours, !read
	return nil
}

func (s *Streams) reap(c *child) {
	_ = c.cmd.Wait() // the status is in ProcessState
	s.mu.Lock()
	s.children = slices.DeleteFunc(s.children, func(other *child) bool { return other == c })
	s.mu.Unlock()
	close(c.done)
}

func (s *Streams) closeChildren(awaited func(*child) bool) {
	s.mu.Lock()
	children := slices.Clone(s.children)
	s.mu.Unlock()
	for _, c := range slices.Backward(children) {
		_ = c.pipe.Close() // the program has dropped the file, and with it the result
		if awaited(c) {
			<-c.done
		}
	}
}

// childOutput returns what a child should write to in order to reach w's sink.
func (s *Streams) childOutput(w *writer) io.Writer {
	if file := w.file(); file != nil {
		return file
	}
	return lockedWriter{w.to, &s.Stdout.out.mu, &s.Stderr.out.mu}
}

// A lockedWriter lets the goroutine that copies a child's output take turns
// with both standard streams, which are often redirected to one writer.
type lockedWriter struct {
	to             io.Writer
	stdout, stderr *sync.Mutex
}

func (w lockedWriter) Write(p []byte) (int, error) {
	w.stdout.Lock()
	defer w.stdout.Unlock()
	w.stderr.Lock()
	defer w.stderr.Unlock()
	return w.to.Write(p)
}
