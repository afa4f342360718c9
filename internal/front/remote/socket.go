package remote

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// maxSocketPath is the longest path that a socket's address holds, less its NUL.
const maxSocketPath = len(syscall.RawSockaddrUnix{}.Path) - 1

// Listen opens a Unix socket at path that only its owner can use. It replaces a
// socket that nobody listens on, and nothing else. Closing removes the socket.
func Listen(path string) (net.Listener, error) {
	listener, err := listen(path)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", path, err)
	}
	return listener, nil
}

func listen(path string) (net.Listener, error) {
	if path == "" || path[0] == 0 || strings.HasPrefix(path, "@") {
		return nil, errors.New("the socket must be a file, so that it has an owner")
	}
	// The socket is born in a folder that nobody else can enter, and gets its
	// public name only once its mode is set. The umask is not ours to change.
	nursery := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%05x", rand.N(1<<20)))
	private := filepath.Join(nursery, "s")
	if max(len(path), len(private)) > maxSocketPath {
		return nil, fmt.Errorf("the path is too long for a socket (the limit is about %d bytes)", maxSocketPath)
	}
	absolute, err := filepath.Abs(path) // the host may change folder before it closes
	if err != nil {
		return nil, err
	}
	if err := removeStale(path); err != nil {
		return nil, err
	}
	if err := os.Mkdir(nursery, 0o700); err != nil {
		return nil, errors.Unwrap(err)
	}
	defer os.RemoveAll(nursery)

	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: private, Net: "unix"})
	if err != nil {
		return nil, err
	}
	listener.SetUnlinkOnClose(false)
	file, err := publish(private, path)
	if err != nil {
		listener.Close()
		return nil, err
	}
	return &socket{listener, absolute, file}, nil
}

func removeStale(path string) error {
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.Mode().Type() != fs.ModeSocket:
		return errors.New("a file that is not a socket is in the way")
	}
	conn, err := net.Dial("unix", path)
	if err == nil {
		conn.Close()
		return errors.New("another program is listening there")
	}
	const windowsRefused = syscall.Errno(10061)
	if !errors.Is(err, syscall.ECONNREFUSED) && !errors.Is(err, windowsRefused) {
		return fmt.Errorf("a socket that may be in use is in the way: %w", err)
	}
	return os.Remove(path)
}

func publish(private, path string) (fs.FileInfo, error) {
	if err := os.Chmod(private, 0o600); err != nil {
		return nil, err
	}
	// Unlike a rename, a link never replaces a file that has just appeared. But
	// not every file system has links.
	err := os.Link(private, path)
	if err != nil && !errors.Is(err, fs.ErrExist) {
		err = os.Rename(private, path)
	}
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	return os.Lstat(path)
}

type socket struct {
	net.Listener
	path string
	file fs.FileInfo
}

// Close removes the socket's file, unless another has taken its place.
func (s *socket) Close() error {
	if now, err := os.Lstat(s.path); err == nil && now.Mode().Type() == fs.ModeSocket && os.SameFile(now, s.file) {
		os.Remove(s.path)
	}
	return s.Listener.Close()
}
