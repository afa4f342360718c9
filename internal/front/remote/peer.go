package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/program"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

const (
	helloLimit = 10 * time.Second
	// farewellLimit is how long a host that is shutting down tries to say so.
	farewellLimit = 100 * time.Millisecond
	// maxEarlyInputs bounds the inputs that a client sends before their prompts.
	maxEarlyInputs = 64
)

// A Peer is the host's view of one client. It implements front.Front.
type Peer struct {
	// Scripts is the code that the client wants run in place of a prompt.
	Scripts []string

	out     *outbox
	inputs  chan message // input and eof
	replies chan message // done
	queries queries

	mu        sync.Mutex
	traits    front.Traits
	interrupt func()
	early     bool // an interrupt came before anybody listened
}

// Serve greets the client on conn and calls session, whose context ends if the
// client goes away or breaks the protocol. It passes the status that session
// returns on to the client, and closes conn.
func Serve(ctx context.Context, conn net.Conn, session func(context.Context, *Peer) (status int)) {
	var reading sync.WaitGroup
	defer reading.Wait()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.SetDeadline(time.Now().Add(farewellLimit)) })()
	sessionCtx, end := context.WithCancelCause(ctx)
	defer end(nil)

	p := &Peer{out: newOutbox(conn, end), inputs: make(chan message, maxEarlyInputs), replies: make(chan message, 1)}
	from := newDecoder(conn, maxClientMessage)
	bye := message{Type: kindBye}
	impatience := time.AfterFunc(helloLimit, func() { conn.Close() })
	err := p.greet(from)
	impatience.Stop()
	if err == nil {
		reading.Go(func() { end(p.receive(from)) })
		bye.Status = session(sessionCtx, p)
		err = context.Cause(sessionCtx)
	}
	switch {
	case ctx.Err() != nil:
		bye.Status, bye.Error = 1, "the host closed the console"
	case err != nil:
		bye.Status, bye.Error = 1, err.Error()
	}
	if errors.Is(err, errProtocol) {
		// It may be too busy sending to read why it is turned away.
		conn.SetDeadline(time.Now().Add(farewellLimit))
	}
	p.out.close(bye)
	<-p.out.done
}

func (p *Peer) greet(from decoder) error {
	hello, err := from.next()
	switch {
	case err != nil:
		return err
	case hello.Type != kindHello:
		return fmt.Errorf("%w: the first message must be hello", errProtocol)
	case hello.Version != version:
		return fmt.Errorf("%w: the host speaks version %d, the client %d", errProtocol, version, hello.Version)
	}
	p.noteScreen(hello)
	for _, script := range hello.Scripts {
		p.Scripts = append(p.Scripts, string(script))
	}
	return p.out.send(message{Type: kindHello, Version: version})
}

// receive never waits for the console, so it notices at once when the client goes.
func (p *Peer) receive(from decoder) error {
	for {
		m, err := from.next()
		if err != nil {
			return err
		}
		p.noteScreen(m)
		switch m.Type {
		case kindInput, kindEOF:
			select {
			case p.inputs <- m:
			default:
				return fmt.Errorf("%w: too many inputs ahead of their prompts", errProtocol)
			}
		case kindDone:
			select {
			case p.replies <- m:
			default:
			}
		case kindInterrupt:
			p.noteInterrupt()
		case kindComplete, kindConfirm, kindHint, kindHelp:
			if m.Cursor < 0 || m.Cursor > len(m.Text) {
				return fmt.Errorf("%w: the cursor is outside the text", errProtocol)
			}
			p.queries.start(m, p.out)
		case kindCancel:
			p.queries.cancel(m.ID)
		default:
			return fmt.Errorf("%w: unknown message type %.40q", errProtocol, m.Type)
		}
	}
}

func (p *Peer) noteScreen(m message) {
	if m.Screen != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.traits = *m.Screen
		p.traits.Width = min(max(p.traits.Width, 0), 10_000)
	}
}

// noteInterrupt calls the listener without the lock, since that has locks of its own.
func (p *Peer) noteInterrupt() {
	p.mu.Lock()
	if p.traits.Interactive {
		p.out.dropFlood()
	}
	interrupt := p.interrupt
	p.early = interrupt == nil
	p.mu.Unlock()
	if interrupt != nil {
		interrupt()
	}
}

func (p *Peer) Listen(interrupt func()) (stop func()) {
	set := func(interrupt func()) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.interrupt = interrupt
		if p.early && interrupt != nil {
			interrupt()
		}
		p.early = false
	}
	set(interrupt)
	return func() { set(nil) }
}

func (p *Peer) Read(ctx context.Context, asked front.Prompt, assistant front.Assistant) (string, error) {
	defer p.queries.open(ctx, assistant)()
	asking := kindPrompt
	if asked.Busy {
		asking = kindBusy
	}
	err := p.out.send(message{Type: asking, Prompt: &prompt{
		First: text(asked.First), Continuation: text(asked.Continuation), Name: asked.Name, Dialect: asked.Dialect,
		CodeCommands: asked.CodeCommands, Colors: asked.Palette.Styles(), Features: asked.Features,
	}})
	if err != nil {
		return "", err
	}
	var m message
	select {
	case m = <-p.inputs:
	case <-ctx.Done():
		// An interrupt just behind an input is meant for that input.
		if len(p.inputs) == 0 {
			p.out.send(message{Type: kindWithdraw})
			return "", context.Cause(ctx)
		}
		m = <-p.inputs
	}
	if m.Type == kindEOF {
		return "", io.EOF
	}
	return string(m.Text), nil
}

func (p *Peer) Stdout() io.Writer { return stream{p.out, kindStdout} }
func (p *Peer) Stderr() io.Writer { return stream{p.out, kindStderr} }

// Streams gives running code no input: waiting for it would hold the host.
func (p *Peer) Streams(context.Context) front.Streams {
	return front.OutputOnly(p.Stdout(), p.Stderr())
}

func (p *Peer) Traits() front.Traits {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.traits
}

func (p *Peer) FreshLine() { p.out.send(message{Type: kindFreshLine}) }

func (p *Peer) ListHistory(count int) { p.out.send(message{Type: kindHistory, Count: count}) }

func (p *Peer) ListKeys() { p.out.send(message{Type: kindKeys}) }

// Edit has the client edit a copy, since it may be on another machine.
func (p *Peer) Edit(ctx context.Context, document front.Document) (string, error) {
	edited, err := p.ask(ctx, message{Type: kindEdit, Text: text(document.Text)})
	if err != nil || document.Path == "" {
		return edited, err
	}
	// The client tidies even a text that its user has left alone.
	if untouched, err := program.SavedText([]byte(document.Text + "\n")); err == nil && edited == untouched {
		return document.Text, nil
	}
	if strings.Contains(document.Text, "\r\n") {
		edited = strings.ReplaceAll(edited+"\n", "\n", "\r\n")
	} else {
		edited += "\n"
	}
	if strings.HasPrefix(document.Text, textfile.UTF8Mark) {
		edited = textfile.UTF8Mark + edited
	}
	return edited, os.WriteFile(document.Path, []byte(edited), 0o666)
}

func (p *Peer) Page(ctx context.Context, page string) error {
	_, err := p.ask(ctx, message{Type: kindPage, Text: text(page)})
	return err
}

func (p *Peer) ask(ctx context.Context, request message) (string, error) {
	if err := p.out.send(request); err != nil {
		return "", err
	}
	select {
	case reply := <-p.replies:
		if reply.Error != "" {
			return "", errors.New(reply.Error)
		}
		return string(reply.Text), nil
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

// A stream sends what is written to it as messages of one kind.
type stream struct {
	out  *outbox
	kind kind
}

func (s stream) Write(data []byte) (int, error) {
	for rest := string(data); rest != ""; {
		piece := display.Prefix(rest, writeSize)
		if err := s.out.queue(s.kind, []byte(piece)); err != nil {
			return len(data) - len(rest), err
		}
		rest = rest[len(piece):]
	}
	return len(data), nil
}
