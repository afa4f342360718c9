// Package screen lays text out in rows and keeps a terminal showing them, at
// the place where its output ends. It moves only relative to the cursor, and
// so never has to ask the terminal anything.
package screen

import (
	"bytes"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gluap-lua/gluap/internal/text/display"
)

const (
	pasteBracketsOn  = "\x1b[?2004h"
	pasteBracketsOff = "\x1b[?2004l"

	// maxUnfinished bounds the output that is repainted while it lacks a line break.
	maxUnfinished = 4096
	// maxHeld bounds the output that Hold keeps back.
	maxHeld = 1 << 20
)

// Frame is what to show: at least one row, and no more than the window has.
type Frame struct {
	Rows                    []Row
	CursorRow, CursorColumn int
}

// Theme holds the SGR parameters of what is shown besides the text. Without
// colour they are all empty.
type Theme struct{ Dim, Marked, Selected string }

// Screen is a terminal's output, safe for concurrent use. Between Open and
// Close it shows a frame, and what is written goes above that.
type Screen struct {
	out     io.Writer
	rewraps bool // the terminal wraps rows anew when its window narrows

	mu         sync.Mutex
	open       bool
	height     int
	atClose    string // undoes the modes that Open set
	painter    painter
	frame      Frame
	unfinished []byte // the last line written, while it has no line break
	holding    bool
	held       []byte
}

// New returns a closed screen.
func New(out io.Writer) *Screen { return &Screen{out: out, rewraps: terminalRewraps()} }

// terminalRewraps goes by the environment. In doubt it says no, since that
// mistake leaves a stale row behind, while the other one erases output.
func terminalRewraps() bool {
	family, variant, _ := strings.Cut(os.Getenv("TERM"), "-")
	if slices.Contains([]string{"tmux", "screen", "alacritty", "foot", "wezterm"}, family) ||
		slices.Contains([]string{"kitty", "ghostty", "unicode", "unicode-256color"}, variant) {
		return true
	}
	return slices.ContainsFunc(rewrappingTerminalVariables(), func(name string) bool { return os.Getenv(name) != "" })
}

func rewrappingTerminalVariables() []string {
	return []string{"TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION", "LC_TERMINAL"}
}

// Open starts showing frames, on a fresh line. The first Draw sends it all.
// With bracketPastes, the terminal is asked to mark pasted text until Close.
func (s *Screen) Open(width, height int, bracketPastes bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open, s.height, s.frame = true, height, Frame{}
	s.painter = painter{width: width}
	if s.atClose = ""; bracketPastes {
		s.painter.write(pasteBracketsOn)
		s.atClose = pasteBracketsOff
	}
	s.painter.freshLine()
}

// Close replaces the frame with a block that stays, however tall, and leaves
// the cursor on the line after it. With a nil layout, nothing stays.
func (s *Screen) Close(layout *Layout, spans []Span) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.open {
		return nil
	}
	if len(s.unfinished) > 0 || layout == nil || layout.Height() > s.height || layout.wraps() {
		s.painter.erase()
		s.finishLine()
		s.painter.write(s.atClose)
		if layout != nil {
			s.painter.print(layout, spans)
		}
	} else {
		s.painter.paint(layout.Rows(0, layout.Height(), spans))
		s.painter.moveToRow(layout.Height() - 1)
		s.painter.write(s.atClose + "\r\n")
	}
	s.open, s.frame, s.painter.shown = false, Frame{}, nil
	return s.flush()
}

// Draw shows frame, sending only what differs from the last one.
func (s *Screen) Draw(frame Frame) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.frame = frame
	s.show()
	return s.flush()
}

func (s *Screen) show() {
	if len(s.frame.Rows) == 0 {
		return
	}
	var above []Row
	if len(s.unfinished) > 0 {
		above = Wrap(string(s.unfinished), s.painter.width)
		if len(above)+len(s.frame.Rows) > s.height || len(s.unfinished) > maxUnfinished {
			s.painter.erase()
			s.finishLine()
			above = nil
		}
	}
	s.painter.paint(append(above, s.frame.Rows...))
	s.painter.moveTo(len(above)+s.frame.CursorRow, s.frame.CursorColumn)
}

// finishLine prints the unfinished line for good.
func (s *Screen) finishLine() {
	if len(s.unfinished) > 0 {
		s.painter.write(string(s.unfinished) + "\r\n")
		s.unfinished = nil
	}
}

// Write prints p, above the frame if there is one.
func (s *Screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.holding {
		return s.print(p)
	}
	if s.held = append(s.held, p...); len(s.held) > maxHeld {
		s.printHeld()
	}
	return len(p), nil
}

// Hold keeps written text back, while another program has the window.
func (s *Screen) Hold() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.holding = true
}

// Release prints what Hold kept back.
func (s *Screen) Release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.holding = false
	s.printHeld()
}

func (s *Screen) printHeld() {
	if len(s.held) > 0 {
		_, _ = s.print(s.held) // the next write reports a broken terminal
	}
	s.held = nil
}

func (s *Screen) print(p []byte) (int, error) {
	if !s.open {
		return s.out.Write(p)
	}
	end := bytes.LastIndexByte(p, '\n') + 1
	if end > 0 {
		s.painter.erase()
		s.painter.write(string(s.unfinished) + string(p[:end]) + "\r")
		s.unfinished = nil
	}
	s.unfinished = append(s.unfinished, p[end:]...)
	s.show()
	if err := s.flush(); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Resize erases the frame if the window's size has changed. Draw must follow.
func (s *Screen) Resize(width, height int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if width == s.painter.width && height == s.height {
		return
	}
	if s.rewraps {
		s.painter.rewrap(width)
	}
	s.painter.erase()
	s.painter.width, s.height, s.frame = width, height, Frame{}
}

// Erase removes the frame, so that Draw, which must follow, sends all of it.
func (s *Screen) Erase() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.painter.erase()
}

// Clear empties the window, and the scrollback if asked. Draw must follow.
func (s *Screen) Clear(scrollback bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.painter.erase() // some terminals keep what they clear in the scrollback
	s.finishLine()
	s.painter.write(display.Clear)
	if scrollback {
		s.painter.write("\x1b[3J")
	}
}

// FreshLine starts a new line unless the cursor is at the start of one.
func (s *Screen) FreshLine(width int) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.open {
		return nil
	}
	s.painter.width = width
	s.painter.freshLine()
	return s.flush()
}

// Beep rings the bell with the next Draw.
func (s *Screen) Beep() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.painter.write("\a")
}

// Flash reverses the window for a moment.
func (s *Screen) Flash() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.painter.write("\x1b[?5h")
	if s.flush() == nil {
		time.Sleep(50 * time.Millisecond)
	}
	s.painter.write("\x1b[?5l")
}

func (s *Screen) flush() error {
	if len(s.painter.output) == 0 {
		return nil
	}
	_, err := s.out.Write(s.painter.output)
	s.painter.output = s.painter.output[:0]
	return err
}
