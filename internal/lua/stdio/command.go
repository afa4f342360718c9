package stdio

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"os/exec"
	"reflect"
	"sync/atomic"
	"time"
)

// A Command is an exec.Cmd for the system's shell. All that it writes reaches
// Stdout and Stderr, however slow they are, yet Wait is not held up by a program
// that it leaves running. exec's WaitDelay gives only one or the other.
type Command struct {
	*exec.Cmd
	relays []*relay
}

// ShellCommand returns a command that has yet to be started.
func ShellCommand(command string) *Command { return &Command{Cmd: shellCommand(command)} }

// Start starts the command.
func (c *Command) Start() error {
	shared := reflect.ValueOf(c.Stdout).IsValid() && reflect.ValueOf(c.Stdout).Comparable() && c.Stdout == c.Stderr
	err := c.relay(&c.Stdout)
	if shared {
		c.Stderr = c.Stdout // one pipe keeps the two in order
	}
	if err = errors.Join(err, c.relay(&c.Stderr)); err == nil {
		err = c.Cmd.Start()
	}
	if err != nil {
		c.finishRelays()
	}
	return err
}

// Wait waits for the command to end and for its output to be written.
func (c *Command) Wait() error {
	defer c.finishRelays()
	return c.Cmd.Wait()
}

// relay puts a pipe in the place of an output that is not a file.
func (c *Command) relay(output *io.Writer) error {
	if _, isFile := (*output).(*os.File); isFile || *output == nil {
		return nil
	}
	exit, entrance, err := os.Pipe()
	if err != nil {
		return err
	}
	r := &relay{entrance: entrance, mark: []byte(rand.Text()), done: make(chan struct{})}
	go r.copy(*output, exit)
	*output, c.relays = entrance, append(c.relays, r)
	return nil
}

func (c *Command) finishRelays() {
	for _, r := range c.relays {
		r.marking.Store(true)
		_, _ = r.entrance.Write(r.mark) // fails only if the copying has ended
		r.entrance.Close()
		<-r.done
	}
}

// A relay copies from a pipe. Other programs may hold that open, so the end of
// the command's own output is told by a mark that is sent after it.
type relay struct {
	entrance *os.File
	mark     []byte
	marking  atomic.Bool // the mark may be in the pipe
	done     chan struct{}
}

// stragglerTime is how long output is still copied after the mark.
const stragglerTime = 100 * time.Millisecond

func (r *relay) copy(to io.Writer, pipe *os.File) {
	defer close(r.done)
	defer pipe.Close()
	block := make([]byte, largeBlock)
	var last []byte // held back, since a read may end inside the mark
	for !bytes.Contains(last, r.mark) {
		n, err := pipe.Read(block)
		if err != nil {
			break
		}
		if r.marking.Load() {
			last = append(last, block[:n]...)
		} else if _, err := to.Write(block[:n]); err != nil {
			return
		}
	}
	rest := io.Reader(bytes.NewReader(bytes.Replace(last, r.mark, nil, 1)))
	if pipe.SetReadDeadline(time.Now().Add(stragglerTime)) == nil {
		rest = io.MultiReader(rest, pipe)
	}
	_, _ = io.CopyBuffer(to, rest, block) // the command is not to blame for a failure
}
