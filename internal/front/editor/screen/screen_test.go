package screen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

func text(rows []Row) []string {
	lines := make([]string, len(rows))
	for y, row := range rows {
		for _, c := range row.cells {
			lines[y] += c.text
		}
		lines[y] = strings.TrimRight(lines[y], " ")
	}
	return lines
}

// Whatever was shown before, the differences sent must produce the frame.
func TestRandomEditsKeepTheScreenRight(t *testing.T) {
	const width, height = 11, 9
	term := termtest.Open(t, width, height)
	fmt.Fprint(term.TTY(), "above")
	s := New(term.TTY())
	s.Open(width, height, true)
	pieces := []string{"a", "bc", "def g", "\n", "\n", "世", "e\u0301", "👍🏽", "\t", "\x01", "\xff"}
	random := rand.New(rand.NewPCG(3, 4))
	var block []string
	for range 1500 {
		at := random.IntN(len(block) + 1)
		if at < len(block) && random.IntN(80) < len(block) {
			block = slices.Delete(block, at, at+1)
		} else {
			block = slices.Insert(block, at, pieces[random.IntN(len(pieces))])
		}
		cursor := len(strings.Join(block[:at], ""))
		layout := Lay(Block{Prompt: "> ", Continuation: ">> ", Text: strings.Join(block, ""), Cursor: cursor}, width)
		count := min(layout.Height(), height-1)
		top := max(layout.CursorRow-count+1, 0)
		frame := Frame{layout.Rows(top, count, []Span{{cursor / 2, cursor, "1"}}), layout.CursorRow - top, layout.CursorColumn}
		if err := s.Draw(frame); err != nil {
			t.Fatal(err)
		}
		term.WaitForScreen(strings.TrimRight("above\n"+strings.Join(text(frame.Rows), "\n"), "\n"))
		term.WaitForCursor(frame.CursorColumn, frame.CursorRow+1)
	}
	if left := term.Scrollback(); len(left) > 0 {
		t.Errorf("scrollback: %q", left)
	}
}

func TestResizeFollowsATerminalThatRewraps(t *testing.T) {
	for name, want := range map[string]string{"tmux-256color": "\x1b[4A", "xterm": "\x1b[1A"} {
		for _, variable := range rewrappingTerminalVariables() {
			t.Setenv(variable, "")
		}
		t.Setenv("TERM", name)
		var out strings.Builder
		s := New(&out)
		s.Open(20, 10, true)
		// At width 5 the first row becomes three, and the cursor is in the second part of the next.
		s.Draw(Frame{Rows: Wrap("1234世界5678\nabcdefghijklm", 20), CursorRow: 1, CursorColumn: 6})
		out.Reset()
		s.Resize(5, 10)
		s.Draw(Frame{Rows: []Row{{}}})
		if !strings.HasPrefix(out.String(), want) {
			t.Errorf("%s got %q", name, out.String())
		}
	}
}

func TestWrapDropsWhatWouldMoveTheCursor(t *testing.T) {
	got := text(Wrap("a\x1b[2J\x1b[5Ab\x1b7c\bd\x1b[", 10))
	if !slices.Equal(got, []string{"abc^Hd"}) {
		t.Errorf("got %q", got)
	}
}
