package tty

import (
	"context"
	"errors"
	"io"
)

// An Input lets other code read a stream between the calls of Lines.Next, which
// gets whatever it leaves. It hands out single bytes, so that a buffer in front
// of it takes no more than it needs.
type Input struct {
	ctx   context.Context
	lines *Lines
}

// Input returns a reader whose reads give up when ctx ends.
func (l *Lines) Input(ctx context.Context) Input { return Input{ctx, l} }

func (in Input) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	if p[0], err = in.ReadByte(); err != nil {
		return 0, err
	}
	return 1, nil
}

func (in Input) ReadByte() (byte, error) {
	l := in.lines
	if l.used == len(l.lent) {
		line, err := l.Next(in.ctx)
		if line == "" {
			return 0, err
		}
		l.lent, l.used = line, 0
	}
	l.used++
	return l.lent[l.used-1], nil
}

func (in Input) UnreadByte() error {
	if in.lines.used == 0 {
		return errors.New("no byte has been read")
	}
	in.lines.used--
	return nil
}

var _ io.ByteScanner = Input{}
