package editor

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// plainReader reads from pipes, files and dumb terminals.
type plainReader struct {
	lines *tty.Lines
	ended bool // the end of input came after text, and is still to be reported
}

// read joins lines until they are finished, or the input ends. Lines that are to
// be gathered go on for as long as more are waiting. With an error it returns the
// unfinished lines, which a later request's Text can bring back.
func (p *plainReader) read(ctx context.Context, request Request, out io.Writer) (string, error) {
	var text strings.Builder
	text.WriteString(request.Text)
	for gathering := false; ; {
		prompt := request.Prompt
		if text.Len() > 0 {
			prompt = request.Continuation
		}
		if prompt = screen.StripEscapes(prompt); prompt != "" && !(gathering && p.lines.Waiting()) {
			if _, err := io.WriteString(out, prompt); err != nil {
				return "", err
			}
		}
		if p.ended {
			p.ended = false
			return "", io.EOF
		}
		line, err := p.lines.Next(ctx)
		p.ended = errors.Is(err, io.EOF) && text.Len()+len(line) > 0
		if p.ended {
			return strings.TrimSuffix(text.String()+line, "\n"), nil
		}
		if err != nil {
			return text.String(), err
		}
		text.WriteString(strings.TrimSuffix(line[:len(line)-1], "\r"))
		gathering = gathering || request.Gather != nil && request.Gather(text.String())
		if !(gathering && p.lines.Waiting()) && (request.Finished == nil || request.Finished(text.String())) {
			return text.String(), nil
		}
		text.WriteByte('\n')
	}
}

// Input returns a reader of the editor's stream, for use between Reads. It gives
// up when ctx ends, and takes nothing that is meant for the next Read.
func (e *Editor) Input(ctx context.Context) io.Reader { return e.plain.lines.Input(ctx) }
