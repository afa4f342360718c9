package remote

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/terminal"
)

// A script is a connection whose other end says a fixed text.
type script struct {
	net.Conn // for its deadlines and addresses
	says     io.Reader
	heard    strings.Builder
}

func newScript(says string) *script {
	conn, other := net.Pipe()
	other.Close()
	return &script{Conn: conn, says: strings.NewReader(says)}
}

func (s *script) Read(p []byte) (int, error)  { return s.says.Read(p) }
func (s *script) Write(p []byte) (int, error) { return s.heard.Write(p) }

// slicer fails on a cursor outside its text, as the real assistant would.
type slicer struct{}

func (slicer) Complete(_ context.Context, text string, cursor int) front.Completion {
	return front.Completion{Message: text[:cursor], Confirm: func(context.Context) front.Completion { return front.Completion{} }}
}
func (slicer) Hint(_ context.Context, text string, cursor int) front.Hint {
	return front.Hint{Text: text[:cursor]}
}
func (slicer) Help(_ context.Context, text string, cursor int) string { return text[:cursor] }

const hello = `{"type":"hello","version":1}` + "\n"

// Whatever a client sends, the host ends, and its last line is a goodbye.
func FuzzHost(f *testing.F) {
	f.Add(hello + `{"type":"complete","id":1,"text":"ab","cursor":2}` + "\n" + `{"type":"confirm","id":2}` + "\n" + `{"type":"cancel","id":2}`)
	f.Add(hello + `{"type":"input","text":{"base64":"/w=="},"screen":{"width":-1}}` + "\n" + `{"type":"interrupt"}` + "\n" + `{"type":"done"}` + "\n" + `{"type":"eof"}`)
	f.Add(hello + `{"type":"hint","text":null,"cursor":-1}`)
	f.Add(`{"type":"hello","version":1,"scripts":["x"]}`)
	f.Add("\x00\xff")
	f.Fuzz(func(t *testing.T, says string) {
		conn := newScript(says)
		Serve(t.Context(), conn, func(ctx context.Context, p *Peer) int {
			defer p.Listen(func() {})()
			for {
				typed, err := p.Read(ctx, front.Prompt{}, slicer{})
				if err != nil {
					return 0
				}
				io.WriteString(p.Stdout(), typed)
				p.Page(ctx, typed)
			}
		})
		var last message
		lines := bufio.NewScanner(strings.NewReader(conn.heard.String()))
		for lines.Buffer(nil, maxHostMessage); lines.Scan(); {
			if err := json.Unmarshal(lines.Bytes(), &last); err != nil {
				t.Fatal(err)
			}
		}
		if last.Type != kindBye {
			t.Errorf("the host said:\n%s", conn.heard.String())
		}
	})
}

// childless keeps a fuzzed host from starting programs.
type childless struct{ *terminal.Terminal }

func (childless) Edit(_ context.Context, document front.Document) (string, error) {
	return document.Text, nil
}
func (childless) Page(context.Context, string) error { return nil }

// Whatever a host sends, the client ends, and without a goodbye that is an error.
func FuzzClient(f *testing.F) {
	f.Add(hello + `{"type":"prompt","prompt":{"first":"> ","colors":{"key":"red"}}}` + "\n" + `{"type":"stdout","text":"x"}` + "\n" + `{"type":"bye","status":3}`)
	f.Add(hello + `{"type":"prompt"}` + "\n" + `{"type":"answer","id":9}` + "\n" + `{"type":"history","count":-5}` + "\n" + `{"type":"edit"}`)
	f.Add("HTTP/1.1 400 Bad Request\r\n")
	f.Fuzz(func(t *testing.T, says string) {
		screen := childless{terminal.New(strings.NewReader("1\n"), io.Discard, nil, anyText)}
		_, err := Attach(t.Context(), newScript(says), screen, ClientOptions{})
		if err == nil && !strings.Contains(says, "bye") && !strings.Contains(says, `\u`) {
			t.Error("the client saw no fault")
		}
	})
}

func FuzzTextKeepsEveryByte(f *testing.F) {
	f.Add("plain\n\u2028<")
	f.Add("\xff\x00")
	f.Fuzz(func(t *testing.T, original string) {
		got, err := newDecoder(strings.NewReader(string(encode(message{Text: text(original)}))), maxClientMessage).next()
		if err != nil || string(got.Text) != original {
			t.Errorf("got %q, %v", got.Text, err)
		}
	})
}
