package keys

import (
	"bytes"
	"context"
	"slices"
	"time"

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
	// maxExpansions bounds the macros that one key leads to, since a macro may name itself.
	maxExpansions = 100
)

// Press is a key as it arrived.
type Press struct {
	Key   Key
	Paste string // the text, if Key is PasteStart

	// People leave gaps between keys. Keys without one were typed ahead, or
	// pasted without brackets.
	Followed bool // more input was already waiting
	Hurried  bool // that, or this key was already waiting behind the last
	InText   bool // as Hurried, but behind text and not an editing key

	AfterKeypad bool // the key before was one of the keypad
}

// Urgent reports whether a press must not be lost as the argument of another key.
func (p Press) Urgent() bool { return p.Key == Interrupt || p.Key == Suspend || p.Key == PasteStart }

// Untimed returns the press as it would arrive by itself.
func (p Press) Untimed() Press { return Press{Key: p.Key, Paste: p.Paste} }

// Reader turns a keyboard's bytes into presses. It takes single bytes where it
// can, so that what follows Enter stays for the code that then runs. Whatever it
// does take early, it keeps for the next Keyboard.
type Reader struct {
	Keyboard *tty.Keyboard
	Recorder Recorder

	pending    []byte  // read and not yet decoded
	replay     []Press // put back, or produced by a macro
	expansions int     // of macros, since the last key from the keyboard
	last       Press   // that key
}

// Unread makes presses the next ones.
func (in *Reader) Unread(presses ...Press) { in.replay = slices.Concat(presses, in.replay) }

// Expand is Unread for a macro. It gives up on one that seems endless, and reports false.
func (in *Reader) Expand(macro []Press) bool {
	if in.expansions++; in.expansions > maxExpansions {
		in.replay = nil
		return false
	}
	in.Unread(macro...)
	return true
}

// Replaying reports whether the next key is one that was put back.
func (in *Reader) Replaying() bool { return len(in.replay) > 0 }

// Waiting reports whether a key is known to be there.
func (in *Reader) Waiting() bool {
	return len(in.replay) > 0 || len(in.pending) > 0 || in.Keyboard.Queued()
}

// Next returns the next press, if one has begun to arrive.
func (in *Reader) Next(ctx context.Context) (p Press, ok bool, err error) {
	if len(in.replay) > 0 {
		p, in.replay = in.replay[0], in.replay[1:]
		return p, true, nil
	}
	if p.Key, err = in.decode(ctx); p.Key == "" {
		return p, false, err
	}
	if p.Key == PasteStart {
		p.Paste = in.readPaste(ctx)
	}
	if p.Followed = in.Waiting(); !p.Followed && in.last.Followed {
		p.Followed, _ = in.Keyboard.Wait(0) // a long paste comes in pieces
	}
	p.Hurried = p.Followed || in.last.Followed
	p.InText = p.Followed || in.last.Followed && in.last.Key.isText()
	_, p.AfterKeypad = in.last.Key.Keypad()
	secondHalfOfCRLF := p.Key == LineFeed && in.last.Key == Enter && in.last.Followed
	if in.last = p; secondHalfOfCRLF {
		return in.Next(ctx)
	}
	in.expansions = 0
	in.Recorder.record(p)
	return p, true, nil
}

func (in *Reader) decode(ctx context.Context) (Key, error) {
	if len(in.pending) == 0 {
		if got, err := in.fill(ctx, 1, 0); !got {
			return "", err
		}
		if in.last.Key == Esc && in.pending[0] == '[' && in.Waiting() && in.lateSequence(ctx) {
			in.pending = slices.Insert(in.pending, 0, Esc[0])
		}
	}
	for final := false; ; {
		key, size := Decode(string(in.pending[:min(len(in.pending), 128)]), final)
		if size > 0 {
			in.pending = in.pending[size:]
			return key, nil
		}
		timeout := sequenceTimeout
		if in.pending[0] == Esc[0] && len(in.pending) <= 2 {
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
func (in *Reader) lateSequence(ctx context.Context) bool {
	got, _ := in.fill(ctx, 1, 0)
	return got && bytes.ContainsAny(in.pending[1:], "12345678ABCDFHZ")
}

// fill reads up to limit bytes, waiting no longer than timeout for them.
func (in *Reader) fill(ctx context.Context, limit int, timeout time.Duration) (got bool, err error) {
	for deadline := time.Now().Add(timeout); ; {
		ready, err := in.Keyboard.Wait(timeout)
		if ready {
			in.pending = slices.Grow(in.pending, max(limit, 64))
			var n int
			n, err = in.Keyboard.Read(in.pending[len(in.pending):][:limit])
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
func (in *Reader) readPaste(ctx context.Context) string {
	end, skip := -1, 0
	for searched := 0; end < 0; {
		if at := bytes.Index(in.pending[searched:], []byte(PasteEnd)); at >= 0 {
			end, skip = searched+at, len(PasteEnd)
			break
		}
		had, began := len(in.pending), time.Now()
		searched = max(had-len(PasteEnd), 0)
		got, _ := in.fill(ctx, lookahead, pasteTimeout)
		gaveUp := Key(in.pending[had:]) == Interrupt && time.Since(began) > escapeTimeout
		if !got || gaveUp || ctx.Err() != nil {
			end = had
		}
	}
	text := string(in.pending[:end])
	in.pending = bytes.Clone(in.pending[end+skip:])
	return textfile.WithLineFeeds(text)
}

// ReadAhead takes waiting input in one piece.
func (in *Reader) ReadAhead(ctx context.Context) {
	if len(in.pending) < lookahead {
		_, _ = in.fill(ctx, lookahead, 0) // the next read reports a failure
	}
}

// Peek returns the input that is waiting, with LF for each line end.
func (in *Reader) Peek(ctx context.Context) string {
	in.ReadAhead(ctx)
	var text []byte
	for _, p := range in.replay {
		text = append(text, p.Key...)
	}
	return textfile.WithLineFeeds(string(append(text, in.pending[:min(len(in.pending), lookahead)]...)))
}

// InterruptPending reports whether a Ctrl-C has been read and not yet returned.
func (in *Reader) InterruptPending() bool { return bytes.Contains(in.pending, []byte(Interrupt)) }

// TakeQueued takes count bytes from the terminal, unless a program has begun to read them.
func (in *Reader) TakeQueued(count int) {
	if count > 0 && in.Keyboard.Unread() >= count {
		taken := make([]byte, count)
		n, _ := in.Keyboard.Read(taken) // the next read reports a failure
		in.pending = append(in.pending, taken[:n]...)
	}
}

// TakeInterrupt is InterruptPending, but uses the Ctrl-C up. One that follows
// other keys stays, to call those off as well.
func (in *Reader) TakeInterrupt() bool {
	at := bytes.Index(in.pending, []byte(Interrupt))
	if at == 0 {
		in.pending = slices.Delete(in.pending, 0, 1)
	}
	return at >= 0
}
