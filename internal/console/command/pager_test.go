package command

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/front"
)

type pagingScreen struct {
	front.Screen
	read func(io.Reader) error
}

func (pagingScreen) Traits() front.Traits { return front.Traits{Interactive: true} }

func (s pagingScreen) PageFrom(_ context.Context, text io.Reader) error { return s.read(text) }

func TestAPagerReadsWhileThePageIsWritten(t *testing.T) {
	first, started := strings.Repeat("x", earlyStart), make(chan struct{})
	var rest []byte
	p := newPage(t.Context(), pagingScreen{read: func(text io.Reader) (err error) {
		io.ReadFull(text, make([]byte, len(first)))
		close(started)
		rest, err = io.ReadAll(text)
		return err
	}})
	io.WriteString(p, first)
	<-started
	io.WriteString(p, "end")
	tooDeep := errors.New("too deep")
	if err := p.finish(t.Context(), tooDeep); err != tooDeep || string(rest) != "end" {
		t.Errorf("error %v, and the pager got %q", err, rest)
	}
}

func TestClosingThePagerStopsTheWriterQuietly(t *testing.T) {
	p := newPage(t.Context(), pagingScreen{read: func(io.Reader) error { return nil }})
	_, err := io.WriteString(p, strings.Repeat("x", earlyStart))
	for err == nil {
		_, err = p.Write(nil)
	}
	if err := p.finish(t.Context(), err); err != nil {
		t.Error(err)
	}
}
