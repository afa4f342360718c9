package stdio

import (
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// endOfText, Ctrl-Z, ends a file that is read in text mode.
const endOfText = 0x1a

// isTextMode reports whether one of C's modes asks for text mode.
func isTextMode(mode string) bool { return HasTextMode && !strings.Contains(mode, "b") }

// SetText turns the text mode of Windows on or off, and returns what it was.
// In that mode "\n" is written as "\r\n", which is read as "\n". Positions
// count the bytes that are in the file.
func (f *File) SetText(text bool) (was bool) {
	if f.in != nil {
		was, f.in.text = f.in.text, text
	}
	if f.out != nil {
		was = f.out.swap(sink{f.out.to, f.out.mode, text}).text
	}
	return was
}

// peek returns a start of unread that the program is to see as it is: not empty,
// unless the limit on its length is zero. The buffer itself is never translated,
// so that its length tells the position, and the mode can change at any time.
func (r *reader) peek(L *lua.LState, limit int) ([]byte, error) {
	if err := r.fill(L); err != nil {
		return nil, err
	}
	if !r.text {
		return r.unread[:min(limit, len(r.unread))], nil
	}
	switch r.unread[0] {
	case endOfText:
		return nil, io.EOF
	case '\r':
		if len(r.unread) == 1 {
			_ = r.readMore(L) // the next read meets the same failure
		}
		if len(r.unread) > 1 && r.unread[1] == '\n' && limit > 0 {
			r.unread = r.unread[1:]
		}
	}
	next := r.unread[:min(limit, len(r.unread))]
	for i := 1; i < len(next); i++ {
		if next[i] == '\r' || next[i] == endOfText || next[i-1] == '\n' {
			return next[:i], nil
		}
	}
	return next, nil
}
