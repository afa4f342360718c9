package command

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/gluap-lua/gluap/internal/front"
)

// earlyStart is how much text it takes to open the pager before the rest is ready.
const earlyStart = 16 << 10

// errPagerClosed tells the writer that nobody will read more.
var errPagerClosed = errors.New("the pager was closed")

// A page is text on its way to the user's pager. Writing never waits for the
// reader, since the writer has the state in hand.
type page struct {
	ctx    context.Context
	screen front.Screen
	ended  chan error // gets the pager's result; nil until it has started

	mutex    sync.Mutex
	changed  sync.Cond
	pieces   []string // not yet read
	size     int
	complete bool // no more will be written
	closed   bool // no more will be read
}

func newPage(ctx context.Context, screen front.Screen) *page {
	p := &page{ctx: ctx, screen: screen}
	p.changed.L = &p.mutex
	return p
}

func (p *page) update(change func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	change()
	p.changed.Broadcast()
}

func (p *page) Write(text []byte) (n int, err error) {
	p.update(func() {
		if p.closed {
			err = errPagerClosed
			return
		}
		p.pieces, n = append(p.pieces, string(text)), len(text)
	})
	p.size += n
	if pager, ok := p.screen.(front.StreamPager); ok && p.ended == nil && p.size >= earlyStart && p.screen.Traits().Interactive {
		p.ended = make(chan error, 1)
		go func() {
			err := pager.PageFrom(p.ctx, p)
			p.update(func() { p.closed = true })
			p.ended <- err
		}()
	}
	return n, err
}

func (p *page) Read(buffer []byte) (n int, err error) {
	p.update(func() {
		for len(p.pieces) == 0 && !p.complete {
			p.changed.Wait()
		}
		if len(p.pieces) == 0 {
			err = io.EOF
			return
		}
		n = copy(buffer, p.pieces[0])
		if p.pieces[0] = p.pieces[0][n:]; p.pieces[0] == "" {
			p.pieces = p.pieces[1:]
		}
	})
	return n, err
}

// finish says that the text is whole, or why it is not, and waits until the user has read it.
func (p *page) finish(ctx context.Context, failure error) error {
	p.update(func() { p.complete = true })
	switch {
	case p.ended != nil:
		if err := <-p.ended; err != nil || errors.Is(failure, errPagerClosed) {
			return err
		}
	case failure == nil && p.size > 0:
		return p.screen.Page(ctx, strings.Join(p.pieces, ""))
	}
	return failure
}
