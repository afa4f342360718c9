package stdio

import (
	"errors"
	"io"
	"os"
	"strings"
	"syscall"
)

// maxPending bounds the files kept open only by their unwritten output.
const maxPending = 128

// OpenFile opens a file with one of C's modes: "r", "w" or "a", followed by
// "+" for update, "b" for binary and "x" to refuse an existing file. Other
// letters are ignored.
func (s *Streams) OpenFile(path, mode string) (*File, error) {
	var flags int
	switch mode[:min(1, len(mode))] {
	case "r":
		flags = os.O_RDONLY
	case "w":
		flags = os.O_WRONLY | os.O_CREATE | os.O_TRUNC
	case "a":
		flags = os.O_WRONLY | os.O_CREATE | os.O_APPEND
	default:
		return nil, syscall.EINVAL
	}
	update := strings.Contains(mode, "+")
	if update {
		flags = flags&^os.O_WRONLY | os.O_RDWR
	}
	if strings.Contains(mode, "x") {
		flags |= os.O_EXCL
	}
	var file *os.File
	err := s.withSpareDescriptors(func() (err error) {
		file, err = openFile(path, flags)
		return err
	})
	if err != nil {
		return nil, err
	}
	if mode[0] == 'a' && !update {
		_, _ = file.Seek(0, io.SeekEnd) // only so that seek() reports the end
	}
	f := s.newFile(file, update || mode[0] == 'r', update || mode[0] != 'r')
	f.SetText(isTextMode(mode))
	return f, nil
}

// TempFile opens a new file for update that is removed when it is closed.
func (s *Streams) TempFile() (*File, error) {
	var file *os.File
	err := s.withSpareDescriptors(func() (err error) {
		file, err = createTemporary()
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.newFile(file, true, true), nil
}

// Remove is C's remove.
func (s *Streams) Remove(path string) error {
	return s.despiteDroppedFiles(func() error { return remove(path) })
}

// Rename is C's rename.
func (s *Streams) Rename(from, to string) error {
	return s.despiteDroppedFiles(func() error { return rename(from, to) })
}

func (s *Streams) newFile(file *os.File, read, write bool) *File {
	f := &File{close: func() error { return s.opened.close(file) }}
	s.opened.add(file, f)
	info, err := file.Stat()
	regular := err == nil && info.Mode().IsRegular()
	if write {
		f.out = &writer{owner: s, whole: f, sink: sink{to: file, mode: s.bufferingOf(file)}}
	}
	if read {
		f.in = &reader{source: file, size: blockSize, regular: regular, follows: f.out}
	}
	return f
}

// withSpareDescriptors calls a function that opens a file or a pipe.
func (s *Streams) withSpareDescriptors(open func() error) error {
	s.mu.Lock()
	crowded := len(s.pending) >= maxPending
	s.mu.Unlock()
	if crowded {
		_ = s.flushFiles() // the failure of another file is not this one's
	}
	return s.despiteDroppedFiles(open)
}

// despiteDroppedFiles calls act. Lua programs leave files to the garbage
// collector, so if one of those may be in the way it collects and tries again.
func (s *Streams) despiteDroppedFiles(act func() error) error {
	err := act()
	if !errors.Is(err, errFileInTheWay) {
		return err
	}
	_ = s.flushFiles()
	s.opened.closeDropped()
	return act()
}
