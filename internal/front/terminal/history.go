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

func (h *keptHistory) open(path string, finished func(string) bool) error {
	if h.file != nil && h.path == path {
		return nil
	}
	file, err := history.Open(path, finished)
	*h = keptHistory{path: path, file: file}
	return h.firstFailure(err)
}

// add keeps a line that starts with a space out of the file, as shells do. In a
// block, that space is only indentation.
func (h *keptHistory) add(entry string) error {
	entry = strings.TrimRight(entry, "\n") // as a paste often ends
	if strings.HasPrefix(entry, " ") && !strings.Contains(entry, "\n") {
		h.file.Remember(entry)
		return nil
	}
	return h.firstFailure(h.file.Add(entry))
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
