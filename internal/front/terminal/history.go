package terminal

import (
	"fmt"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/history"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// keptHistory follows the history setting, and reports one failure per file.
type keptHistory struct {
	path   string
	file   *history.File
	warned bool
}

func (h *keptHistory) open(path string) error {
	if h.file != nil && h.path == path {
		return nil
	}
	file, err := history.Open(path)
	*h = keptHistory{path: path, file: file}
	return h.firstFailure(err)
}

func (h *keptHistory) add(entry string) error {
	return h.firstFailure(h.file.Add(strings.TrimRight(entry, "\n"))) // as a paste often ends
}

func (h *keptHistory) firstFailure(err error) error {
	if err == nil || h.warned {
		return nil
	}
	h.warned = true
	return err
}

func (t *Terminal) ListHistory(count int) {
	if t.history.file == nil {
		return
	}
	entries := t.history.file.Entries()
	var listing strings.Builder
	for i := max(0, len(entries)-count); i < len(entries); i++ {
		entry := strings.ReplaceAll(display.Text(entries[i]), "\n", "\n       ")
		fmt.Fprintf(&listing, "%5d  %s\n", i+1, entry)
	}
	fmt.Fprint(t.editor, listing.String())
}
