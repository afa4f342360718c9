package stdio

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// maxPending bounds the files kept open only by their unwritten output.
const maxPending = 128

// OpenFile opens a file with one of C's modes: "r", "w" or "a", followed by
// "+" for update and "x" to refuse an existing file. Other letters are ignored.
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
		file, err = os.OpenFile(path, flags, 0o666)
		return err
	})
	if err != nil {
		return nil, err
	}
	if mode[0] == 'a' && !update {
		_, _ = file.Seek(0, io.SeekEnd) // only so that seek() reports the end
	}
	return s.newFile(file, update || mode[0] == 'r', update || mode[0] != 'r'), nil
}

// TempFile opens a new file for update that is removed when it is closed.
func (s *Streams) TempFile() (*File, error) {
	var file *os.File
	err := s.withSpareDescriptors(func() (err error) {
		file, err = os.CreateTemp("", "lua_")
		return err
	})
	if err != nil {
		return nil, err
	}
	f := s.newFile(file, true, true)
	if os.Remove(file.Name()) != nil { // Windows keeps the name of an open file
		f.close = func() error { return errors.Join(file.Close(), os.Remove(file.Name())) }
	}
	return f, nil
}

func (s *Streams) newFile(file *os.File, read, write bool) *File {
	f := &File{close: file.Close}
	info, err := file.Stat()
	regular := err == nil && info.Mode().IsRegular()
	if write {
		f.out = &writer{owner: s, sink: sink{file, s.bufferingOf(file)}}
	}
	if read {
		f.in = &reader{source: file, size: blockSize, regular: regular, follows: f.out}
	}
	return f
}

// withSpareDescriptors calls open. Lua programs leave files to the garbage
// collector, so if descriptors have run out it collects and tries again.
func (s *Streams) withSpareDescriptors(open func() error) error {
	s.mu.Lock()
	crowded := len(s.pending) >= maxPending
	s.mu.Unlock()
	if crowded {
		_ = s.flushFiles() // the failure of another file is not this one's
	}
	err := open()
	for try := 0; try < 3 && errors.Is(err, syscall.EMFILE); try++ {
		_ = s.flushFiles()
		runtime.GC()
		time.Sleep(time.Millisecond << try) // finalizers run on another goroutine
		err = open()
	}
	return err
}
