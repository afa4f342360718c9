package editor

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"testing"

	"go.uber.org/goleak"
)

func wantRead(t *testing.T, ctx context.Context, e *Editor, text string, err error) {
	t.Helper()
	if got, gotErr := e.Read(ctx, luaRequest()); got != text || !errors.Is(gotErr, err) {
		t.Fatalf("Read gave %q, %v; want %q, %v", got, gotErr, text, err)
	}
}

func TestPlainReaderJoinsLines(t *testing.T) {
	for _, lastLineEnd := range []string{"", "\n"} {
		var out strings.Builder
		e := New(Config{In: strings.NewReader("a\xff\r\n\ndo\n\tx()\nend\nif x\nthen" + lastLineEnd), Out: &out})
		for _, want := range []string{"a\xff", "", "do\n\tx()\nend", "if x\nthen"} {
			wantRead(t, t.Context(), e, want, nil)
		}
		wantRead(t, t.Context(), e, "", io.EOF)
		e.FreshLine()
		if want := "> > > >> >> > >> " + strings.Repeat(">> ", len(lastLineEnd)) + "> "; out.String() != want || e.Interactive() {
			t.Errorf("wrote %q, want %q", out.String(), want)
		}
	}
}

func TestCancelledPlainReadReturnsItsLines(t *testing.T) {
	e := New(Config{In: strings.NewReader("do\nend\n"), Out: io.Discard})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	draft, err := e.Read(ctx, Request{Finished: func(string) bool { cancel(); return false }})
	if text, _ := e.Read(t.Context(), Request{Text: draft}); !errors.Is(err, context.Canceled) || text != "do\nend" {
		t.Errorf("got %q, %v and then %q", draft, err, text)
	}
}

func TestDumbTerminalGetsNoEscapes(t *testing.T) {
	for _, name := range []string{"dumb", "unknown", ""} {
		checkDumbTerminal(t, name)
	}
}

func checkDumbTerminal(t *testing.T, name string) {
	r := newRig(t, 40, 10, "")
	t.Setenv("TERM", name)
	request := luaRequest()
	request.Prompt = "\x1b]0;title\a\x01\x1b[1;32m\x02lua\x1b(B\x1b[0m> "
	e := New(Config{In: r.TTY(), Out: r.TTY()})
	r.Send("x\r")
	r.WaitFor("x")
	if text, err := e.Read(t.Context(), request); text != "x" || err != nil || e.Width() != 40 {
		t.Errorf("Read gave %q, %v at width %d", text, err, e.Width())
	}
	if r.Sync(); r.Output() != "x\r\nlua> " {
		t.Errorf("wrote %q", r.Output())
	}
}

// bufferedFile is a file behind a buffer that others share.
type bufferedFile struct {
	*bufio.Reader
	file *os.File
}

func (b bufferedFile) Fd() uintptr { return b.file.Fd() }

// source is one kind of input, and the end to write it at.
type source struct {
	in            io.Reader
	out           io.WriteCloser
	interruptible bool // a cancelled read ends at once
}

func sources(t *testing.T) map[string]source {
	osPipe := func() (*os.File, *os.File) {
		in, out, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { in.Close(); out.Close() })
		return in, out
	}
	file, fileOut := osPipe()
	shared, sharedOut := osPipe()
	conn, connOut := net.Pipe()
	reader, readerOut := io.Pipe()
	polled := runtime.GOOS != "windows"
	return map[string]source{
		"file":          {file, fileOut, polled},
		"buffered file": {bufferedFile{bufio.NewReader(shared), shared}, sharedOut, polled},
		"connection":    {conn, connOut, true},
		"any reader":    {reader, readerOut, false},
	}
}

func TestPlainReaderNeverReadsAhead(t *testing.T) {
	for name, s := range sources(t) {
		go func() {
			io.WriteString(s.out, "do\nend\nfor others\n")
			s.out.Close()
		}()
		wantRead(t, t.Context(), New(Config{In: s.in, Out: io.Discard}), "do\nend", nil)
		if rest, err := io.ReadAll(s.in); string(rest) != "for others\n" {
			t.Errorf("%s: left %q, %v", name, rest, err)
		}
	}
}

func TestCancelledPlainReadLosesNothing(t *testing.T) {
	for name, s := range sources(t) {
		t.Run(name, func(t *testing.T) {
			goroutines := goleak.IgnoreCurrent()
			e := New(Config{In: s.in, Out: io.Discard})
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				io.WriteString(s.out, "be")
				cancel()
			}()
			wantRead(t, ctx, e, "", context.Canceled)
			if s.interruptible {
				goleak.VerifyNone(t, goroutines)
			}
			go io.WriteString(s.out, "fore\n")
			wantRead(t, t.Context(), e, "before", nil)
		})
	}
}
