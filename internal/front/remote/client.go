package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gluap-lua/gluap/internal/front"
)

// ErrHostGone means that the connection ended without a goodbye.
var ErrHostGone = errors.New("lost the connection to the host")

var errHostStuck = errors.New("the host does not answer Ctrl-C; the input may still be running")

// stuckLimit is how long a Ctrl-C goes unanswered before another ends the client.
const stuckLimit = 2 * time.Second

// ClientOptions say how to attach.
type ClientOptions struct {
	Scripts []string // code to run in place of a prompt
	History string   // the client's own history file
	NoColor bool
	Quiet   bool // print no prompts, for input that comes from a program
}

// A client plays the host's requests on a front.
type client struct {
	conn    net.Conn
	front   front.Front
	options ClientOptions

	sending  sync.Mutex
	withdraw func()      // ends the Read in progress, if any
	inChild  atomic.Bool // an editor or pager has the terminal, and Ctrl-C

	unanswered atomic.Pointer[time.Time] // the first Ctrl-C since the last prompt
	giveUp     context.CancelCauseFunc

	mu      sync.Mutex
	lastID  int
	waiting map[int]chan message
}

// Attach runs the console at the other end of conn on screen, and returns its
// exit status. It closes conn.
func Attach(ctx context.Context, conn net.Conn, screen front.Front, options ClientOptions) (status int, err error) {
	c := &client{conn: conn, front: screen, options: options, withdraw: func() {}, waiting: map[int]chan message{}}
	ctx, c.giveUp = context.WithCancelCause(ctx)
	defer c.giveUp(nil)
	defer func() { c.withdraw() }()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()

	hello := message{Type: kindHello, Version: version}
	for _, script := range options.Scripts {
		hello.Scripts = append(hello.Scripts, text(script))
	}
	c.send(hello)
	from := newDecoder(conn, maxHostMessage)
	for greeted := false; ; greeted = true {
		m, err := from.next()
		switch {
		case ctx.Err() != nil:
			return 1, context.Cause(ctx)
		case m.Type == kindBye && m.Error != "":
			return 1, errors.New(m.Error)
		case m.Type == kindBye:
			return m.Status, nil
		case !greeted && (errors.Is(err, errProtocol) || err == nil && m.Type != kindHello):
			return 1, errors.New("the socket is not a gluap console")
		case err != nil:
			return 1, ErrHostGone
		case !greeted:
			// Until now Ctrl-C ends the client, in case the host never answers.
			stopListening := screen.Listen(c.interrupt)
			defer func() { c.withdraw(); stopListening() }()
		default:
			c.play(ctx, m)
		}
	}
}

// play ignores unknown kinds, so that a later host may add some.
func (c *client) play(ctx context.Context, m message) {
	switch m.Type {
	case kindPrompt, kindBusy:
		c.unanswered.Store(nil)
		if m.Prompt != nil {
			c.startRead(ctx, *m.Prompt, m.Type == kindBusy)
		}
	case kindWithdraw:
		c.withdraw()
	case kindAnswer:
		c.deliver(m)
	case kindStdout:
		io.WriteString(c.front.Stdout(), string(m.Text))
	case kindStderr:
		io.WriteString(c.front.Stderr(), string(m.Text))
	case kindFreshLine:
		c.front.FreshLine()
	case kindHistory:
		c.withdraw()
		c.front.ListHistory(m.Count)
	case kindKeys:
		c.withdraw()
		c.front.ListKeys()
	case kindEdit:
		c.runChild(func() (string, error) { return c.front.Edit(ctx, front.Document{Text: string(m.Text)}) })
	case kindPage:
		c.runChild(func() (string, error) { return "", c.front.Page(ctx, string(m.Text)) })
	}
}

func (c *client) runChild(run func() (string, error)) {
	c.withdraw()
	c.inChild.Store(true)
	defer c.inChild.Store(false)
	result, err := run()
	reply := message{Type: kindDone, Text: text(result)}
	if err != nil {
		reply.Error = err.Error()
	}
	c.send(reply)
}

func (c *client) interrupt() {
	if c.inChild.Load() {
		return
	}
	if first := c.unanswered.Load(); first == nil {
		c.unanswered.Store(new(time.Now()))
	} else if time.Since(*first) > stuckLimit {
		c.giveUp(errHostStuck)
	}
	c.send(message{Type: kindInterrupt})
}

func (c *client) startRead(ctx context.Context, asked prompt, busy bool) {
	c.withdraw()
	prompt := front.Prompt{Name: asked.Name, Dialect: asked.Dialect, History: c.options.History, CodeCommands: asked.CodeCommands, Features: asked.Features, Busy: busy}
	if !c.options.Quiet {
		prompt.First, prompt.Continuation = string(asked.First), string(asked.Continuation)
	}
	for role, style := range asked.Colors {
		prompt.Palette.Set(role, style) // a role from a later host stays plain
	}
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	c.withdraw = func() { cancel(); <-done }
	go func() {
		defer close(done)
		c.read(ctx, prompt)
	}()
}

func (c *client) read(ctx context.Context, prompt front.Prompt) {
	for {
		typed, err := c.front.Read(ctx, prompt, c)
		switch {
		case err == nil && len(encode(message{Text: text(typed)})) > maxClientMessage-1024:
			fmt.Fprintf(c.front.Stderr(), "the input is longer than %d MiB, the most that a host takes\n", maxClientMessage>>20)
			continue
		case err == nil:
			c.send(message{Type: kindInput, Text: text(typed)})
		case ctx.Err() != nil:
		case errors.Is(err, front.ErrInterrupted) && prompt.Busy:
			c.send(message{Type: kindInterrupt}) // it is meant for the input that waits
		case errors.Is(err, front.ErrInterrupted):
			continue
		default:
			c.send(message{Type: kindEOF})
		}
		return
	}
}

// send ignores failure, which the reading side will see.
func (c *client) send(m message) {
	traits := c.front.Traits()
	if c.options.NoColor {
		traits.Color, traits.ErrorColor = false, false
	}
	m.Screen = &traits
	c.sending.Lock()
	defer c.sending.Unlock()
	c.conn.Write(encode(m))
}
