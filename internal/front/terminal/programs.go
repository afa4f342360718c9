package terminal

import (
	"context"
	"io"
	"os"
	"strings"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/program"
)

func (t *Terminal) Edit(ctx context.Context, document front.Document) (string, error) {
	streams := program.Streams{In: t.stdin, Out: t.stdout, Err: t.stdout}
	if document.Path == "" {
		return program.EditText(ctx, document.Text, ".lua", streams)
	}
	if err := program.EditFile(ctx, document.Path, document.Line, streams); err != nil {
		return "", err
	}
	saved, err := os.ReadFile(document.Path)
	if os.IsNotExist(err) {
		return document.Text, nil // a new file that was never saved
	}
	return string(saved), err
}

func (t *Terminal) Page(ctx context.Context, text string) error {
	return t.PageFrom(ctx, strings.NewReader(text))
}

func (t *Terminal) PageFrom(ctx context.Context, text io.Reader) error {
	return program.Page(ctx, text, t.editor.Interactive(), t.stdout, t.stderr)
}
