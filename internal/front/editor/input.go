package editor

import (
	"bytes"
	"context"
	"slices"
	"time"

	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/text/textfile"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

const (
	// escapeTimeout tells the Esc key from the start of a sequence.
	escapeTimeout = 50 * time.Millisecond
	// sequenceTimeout is the wait for the rest of a sequence or character.
	sequenceTimeout = 500 * time.Millisecond
	// pasteTimeout is the silence that ends a paste whose closing bracket is lost.
	pasteTimeout = 2 * time.Second
	// lookahead is how much waiting input is inspected, at most.
	lookahead = 4096

	keyInterrupt = keys.Key("\x03")
	keyEndOfFile = keys.Key("\x04")
	keySuspend   = keys.Key("\x1a")
)

// press is a key as it arrived.
type press struct {
	key   keys.Key
	paste string // the text, if key is keys.PasteStart

	// People leave gaps between keys. Keys without one were typed ahead, or
	// pasted without brackets.
	followed bool // more input was already waiting
	hurried  bool // that, or this key was already waiting behind the last
}

// urgent reports whether a press must not be lost as the argument of another key.
func (p press) urgent() bool {
	return p.key == keyInterrupt || p.key == keySuspend || p.key == keys.PasteStart
}

// input turns the keyboard's bytes into presses. It takes single bytes where
// it can, so that what follows Enter stays for the code that then runs.
// Whatever it does take early is kept for the next Read.
type input struct {
	keyboard *tty.Keyboard
	pending  []byte  // read and not yet decoded
	replay   []press // put back, or produced by a macro
	last     press   // the latest from the keyboard
}

// unread makes presses the next ones.
func (in *input) unread(presses ...press) { in.replay = slices.Concat(presses, in.replay) }

// waiting reports whether a key is known to be there.
func (in *input) waiting() bool {
	return len(in.replay) > 0 || len(in.pending) > 0 || in.keyboard.Queued()
}

// next returns the next press, if one has begun to arrive.
func (in *input) next(ctx context.Context) (p press, ok bool, err error) {
	if len(in.replay) > 0 {
		p, in.replay = in.replay[0], in.replay[1:]
		return p, true, nil
	}
	if p.key, err = in.decode(ctx); p.key == "" {
		return p, false, err
	}
	if p.key == keys.PasteStart {
		p.paste = in.readPaste(ctx)
	}
	if p.followed = in.waiting(); !p.followed && in.last.followed {
		p.followed, _ = in.keyboard.Wait(0) // a long paste comes in pieces
	}
	p.hurried = p.followed || in.last.followed
	secondHalfOfCRLF := p.key == keys.LineFeed && in.last.key == keys.Enter && in.last.followed
	if in.last = p; secondHalfOfCRLF {
		return in.next(ctx)
	}
	return p, true, nil
}

func (in *input) decode(ctx context.Context) (keys.Key, error) {
	if len(in.pending) == 0 {
		if got, err := in.fill(ctx, 1, 0); !got {
			return "", err
		}
		if in.last.key == keys.Esc && in.pending[0] == '[' && in.waiting() && in.lateSequence(ctx) {
			in.pending = slices.Insert(in.pending, 0, keys.Esc[0])
		}
	}
	for final := false; ; {
		key, size := keys.Decode(string(in.pending[:min(len(in.pending), 128)]), final)
		if size > 0 {
			in.pending = in.pending[size:]
			return key, nil
		}
		timeout := sequenceTimeout
		if in.pending[0] == keys.Esc[0] && len(in.pending) <= 2 {
			timeout = escapeTimeout
		}
		got, err := in.fill(ctx, 1, timeout)
		if ctx.Err() != nil {
			return "", err
		}
		final = !got
	}
}

// lateSequence reports whether the bracket just read is the rest of a
// sequence, which a slow link parted from its Esc.
func (in *input) lateSequence(ctx context.Context) bool {
	got, _ := in.fill(ctx, 1, 0)
	return got && bytes.ContainsAny(in.pending[1:], "12345678ABCDFHZ")
}

// fill reads up to limit bytes, waiting no longer than timeout for them.
func (in *input) fill(ctx context.Context, limit int, timeout time.Duration) (got bool, err error) {
	for deadline := time.Now().Add(timeout); ; {
		ready, err := in.keyboard.Wait(timeout)
		if ready {
			in.pending = slices.Grow(in.pending, max(limit, 64))
			var n int
			n, err = in.keyboard.Read(in.pending[len(in.pending):][:limit])
			if in.pending = in.pending[:len(in.pending)+n]; n > 0 {
				return true, nil
			}
		}
		if timeout = time.Until(deadline); err != nil || timeout <= 0 || ctx.Err() != nil {
			return false, err
		}
	}
}

// readPaste reads up to the closing bracket. If reading fails, it returns what
// it has: the next read fails too.
func (in *input) readPaste(ctx context.Context) string {
	end, skip := -1, 0
	for searched := 0; end < 0; {
		if at := bytes.Index(in.pending[searched:], []byte(keys.PasteEnd)); at >= 0 {
			end, skip = searched+at, len(keys.PasteEnd)
			break
		}
		had, began := len(in.pending), time.Now()
		searched = max(had-len(keys.PasteEnd), 0)
		got, _ := in.fill(ctx, lookahead, pasteTimeout)
		gaveUp := keys.Key(in.pending[had:]) == keyInterrupt && time.Since(began) > escapeTimeout
		if !got || gaveUp || ctx.Err() != nil {
			end = had
		}
	}
	text := string(in.pending[:end])
	in.pending = bytes.Clone(in.pending[end+skip:])
	return textfile.WithLineFeeds(text)
}

// readAhead takes waiting input in one piece.
func (in *input) readAhead(ctx context.Context) {
	if len(in.pending) < lookahead {
		_, _ = in.fill(ctx, lookahead, 0) // the next read reports a failure
	}
}

// peek returns the input that is waiting.
func (in *input) peek(ctx context.Context) string {
	in.readAhead(ctx)
	var text []byte
	for _, p := range in.replay {
		text = append(text, p.key...)
	}
	return string(append(text, in.pending[:min(len(in.pending), lookahead)]...))
}
