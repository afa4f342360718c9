// Package history keeps a prompt's inputs in a file that several shells share.
//
// The file is UTF-8 text with one entry per line, oldest first. A line is the
// entry as it stands, backslashes included. An entry with line ends, other
// control characters or invalid UTF-8 is written as "--gluap:1 " followed by a
// Go string literal in double quotes. testdata/sample holds both kinds.
//
// Files of libedit, and those of GNU Readline with timestamps, are read too. They
// are added to in their own format, and left for their owner to trim.
package history

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A history is trimmed to its newest keepEntries entries or keepBytes bytes,
// whichever is more, when it has grown to twice that.
const (
	keepEntries = 10_000
	keepBytes   = 1 << 20
)

// A File is a history and the place where it is saved. It holds no file open,
// so it needs no closing. The zero File keeps entries in memory only.
type File struct {
	path      string
	finished  func(text string) bool
	entries   []string
	size      int      // of entries, in bytes
	trimAt    int      // the size at which entries are next trimmed
	unsaved   []string // entries that could not be written yet
	lastSaved string
	// fileTrimAt is kept apart from trimAt, since other shells write too.
	fileTrimAt int
}

// DefaultPath returns $XDG_STATE_HOME/gluap/history, or the same under
// ~/.local/state. It returns "" if there is no home folder.
func DefaultPath() string {
	state := os.Getenv("XDG_STATE_HOME")
	// A relative path would scatter histories over every folder visited.
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "gluap", "history")
}

// Open reads the history at path, which need not exist, and writes nothing. An
// empty path gives a history in memory only. The File is usable even when
// there is an error. Where the file does not say which lines make one entry,
// finished does.
func Open(path string, finished func(text string) bool) (*File, error) {
	if path == "" {
		return &File{}, nil
	}
	// The program may change folder before the next entry.
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	f := &File{path: path, finished: finished}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return f, nil
	}
	if err != nil {
		return f, err
	}
	if !info.Mode().IsRegular() {
		return f, checkDevice(path, info)
	}
	data, err := read(path)
	f.entries = parse(data, finished)
	if len(f.entries) > 0 {
		f.lastSaved = f.entries[len(f.entries)-1]
	}
	f.size = len(data)
	_, kept := newest(f.entries)
	f.trimAt, f.fileTrimAt = 2*kept, 2*kept
	return f, err
}

// read is os.ReadFile without the copy into a string, which start-up would feel.
func read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var content strings.Builder
	if info, err := file.Stat(); err == nil {
		content.Grow(int(info.Size()))
	}
	_, err = io.Copy(&content, file)
	return content.String(), err
}

// Entries returns the entries, oldest first. The caller must not change them.
func (f *File) Entries() []string { return slices.Clip(f.entries) }

// Add records an entry and appends it to the file at once, unless it is blank
// or repeats the last one. If it cannot be written, it is still among the
// Entries, and the next Add tries again.
func (f *File) Add(entry string) error {
	if f.Remember(entry); f.path == "" || isBlank(entry) || entry == f.lastSaved {
		return nil
	}
	f.lastSaved = entry
	f.unsaved, _ = newest(append(f.unsaved, entry))
	return f.save()
}

// Remember is Add for an entry that must stay out of the file.
func (f *File) Remember(entry string) {
	if isBlank(entry) || len(f.entries) > 0 && f.entries[len(f.entries)-1] == entry {
		return
	}
	f.entries = append(f.entries, entry)
	if f.size += len(entry) + 1; f.size > max(f.trimAt, 2*keepBytes) {
		kept, size := newest(f.entries)
		f.entries, f.size, f.trimAt = slices.Clone(kept), size, 2*size
	}
}

// newest returns the entries that trimming keeps, and their size as lines.
func newest(entries []string) (kept []string, size int) {
	start := len(entries)
	for start > 0 && (len(entries)-start < keepEntries || size < keepBytes) {
		start--
		size += len(entries[start]) + 1
	}
	return entries[start:], size
}
