package history

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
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

// save appends the unsaved lines to the file.
func (f *File) save() error {
	if info, err := os.Stat(f.path); err == nil && !info.Mode().IsRegular() {
		lines := f.unsaved
		f.unsaved = nil
		if err := checkDevice(f.path, info); err != nil {
			return err
		}
		return os.WriteFile(f.path, lines, fileMode)
	}
	if err := os.MkdirAll(filepath.Dir(f.path), folderMode); err != nil {
		return err
	}
	// Appending is safe even without the lock; shortening the file is not.
	unlock, locked := lock(f.path)
	defer unlock()
	if locked && f.needsRewrite() {
		// If this fails the old file stands, and can still be appended to.
		_ = f.rewrite()
	}
	if err := appendLines(f.path, f.unsaved, locked); err != nil {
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

// needsRewrite reports whether the file is too big, or in UTF-16.
func (f *File) needsRewrite() bool {
	file, err := os.Open(f.path)
	if err != nil {
		return false
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > int64(max(f.fileTrimAt, 2*keepBytes)) {
		return true
	}
	head := make([]byte, headSize)
	n, _ := file.Read(head)
	return isUTF16(string(head[:n]))
}

// rewrite replaces the file, in one step, with its newest entries in UTF-8.
func (f *File) rewrite() error {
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
	entries, _ := newest(parse(data))
	var lines []byte
	for _, entry := range entries {
		lines = appendLine(lines, entry)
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

// appendLines adds lines in a single write, so that those of two shells never mix.
func appendLines(path string, lines []byte, locked bool) error {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND|os.O_CREATE, fileMode)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Mode().Perm()&^fileMode != 0 {
		_ = file.Chmod(fileMode) // some file systems have no modes
	}
	last := []byte{'\n'}
	if info.Size() > 0 {
		if _, err := file.ReadAt(last, info.Size()-1); err != nil || last[0] != '\n' {
			lines = append([]byte{'\n'}, lines...)
		}
	}
	if written, err := file.Write(lines); err != nil {
		if written > 0 && locked {
			// Half an entry would come back as an input that nobody typed.
			_ = os.Truncate(path, info.Size())
		}
		return err
	}
	return file.Close()
}
