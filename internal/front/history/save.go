package history

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

const (
	fileMode   = 0o600
	folderMode = 0o700
	// lockPatience bounds the wait for a shell that was stopped in mid-write.
	lockPatience = 2 * time.Second
)

// checkDevice accepts /dev/null and its like in place of a regular file.
func checkDevice(path string, info fs.FileInfo) error {
	if info.Mode()&fs.ModeCharDevice == 0 {
		return fmt.Errorf("%s is not a regular file", path)
	}
	return nil
}

// save appends the unsaved entries to the file.
func (f *File) save() error {
	if info, err := os.Stat(f.path); err != nil {
		if err := os.MkdirAll(filepath.Dir(f.path), folderMode); err != nil {
			return err
		}
	} else if !info.Mode().IsRegular() {
		lines := encode(f.unsaved, plain)
		f.unsaved = nil
		if err := checkDevice(f.path, info); err != nil {
			return err
		}
		return os.WriteFile(f.path, lines, fileMode)
	}
	// Appending is safe even without the lock; shortening the file is not.
	unlock, locked := lock(f.path)
	defer unlock()
	file, err := openToAppend(f.path)
	if err != nil {
		return err
	}
	format := formatOf(file.head)
	tooBig := format == plain && file.size > int64(max(f.fileTrimAt, 2*keepBytes))
	if locked && (tooBig || isUTF16(file.head)) {
		file.Close()
		// If this fails the old file stands, and can still be appended to.
		_ = f.rewrite(format)
		if file, err = openToAppend(f.path); err != nil {
			return err
		}
	}
	if err := errors.Join(file.appendLines(encode(f.unsaved, format), locked), file.Close()); err != nil {
		return err
	}
	f.unsaved = nil
	return nil
}

// lock keeps other shells away from the file at path, if that can be done.
func lock(path string) (unlock func(), locked bool) {
	if runtime.GOOS == "windows" {
		path += ".lock" // a lock there would shut out our own writes
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	for {
		guard := flock.New(path, flock.SetPermissions(fileMode))
		if ok, _ := guard.TryLockContext(ctx, time.Millisecond); !ok {
			return func() {}, false
		}
		// The shell before us may have put a trimmed file in this one's place.
		held, _ := guard.Stat()
		if current, err := os.Stat(path); err == nil && os.SameFile(held, current) {
			return func() { guard.Close() }, true
		}
		guard.Close()
	}
}

func encode(entries []string, format format) (lines []byte) {
	for _, entry := range entries {
		lines = format.appendEntry(lines, entry)
	}
	return lines
}

// rewrite replaces the file, in one step, with one in UTF-8. Of a plain file it
// keeps only the newest entries.
func (f *File) rewrite(format format) error {
	path, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return err
	}
	data, err := read(path)
	if err != nil {
		return err
	}
	// Should writing fail, do not try again at every entry.
	f.fileTrimAt = len(data) + keepBytes
	var lines []byte
	switch {
	// Timestamps may start further down, where the file's owner turned them on.
	case format == plain && !slices.ContainsFunc(splitLines(data), isTimestamp):
		entries, _ := newest(parse(data, f.finished))
		lines = encode(entries, plain)
	case isUTF16(data):
		lines = []byte(decode(data))
	default:
		return nil
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".new*")
	if err != nil {
		return err
	}
	_, err = temporary.Write(lines)
	if err = errors.Join(err, temporary.Sync(), temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), path)
	}
	if err != nil {
		os.Remove(temporary.Name())
		return err
	}
	f.fileTrimAt = 2 * len(lines)
	return nil
}

// An openFile is a history file, as it was when it was opened.
type openFile struct {
	*os.File
	head string // its start
	size int64
}

func openToAppend(path string) (openFile, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND|os.O_CREATE, fileMode)
	if err != nil {
		return openFile{}, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return openFile{}, err
	}
	if info.Mode().Perm()&^fileMode != 0 {
		_ = file.Chmod(fileMode) // some file systems have no modes
	}
	head := make([]byte, headSize)
	n, _ := file.ReadAt(head, 0)
	return openFile{file, string(head[:n]), info.Size()}, nil
}

// appendLines adds lines in a single write, so that those of two shells never mix.
func (f openFile) appendLines(lines []byte, locked bool) error {
	last := []byte{'\n'}
	if f.size > 0 {
		if _, err := f.ReadAt(last, f.size-1); err != nil || last[0] != '\n' {
			lines = append([]byte{'\n'}, lines...)
		}
	}
	written, err := f.Write(lines)
	if err != nil && written > 0 && locked {
		// Half an entry would come back as an input that nobody typed.
		_ = os.Truncate(f.Name(), f.size)
	}
	return err
}
