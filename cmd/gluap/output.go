package main

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gluap-lua/gluap/internal/lua/compile"
)

// writeOutput writes a whole file or, on failure, leaves the old one as it was.
// The path "-" is standard output.
func writeOutput(path string, data []byte) error {
	if path == "-" {
		_, err := os.Stdout.Write(data)
		return compile.FileError("write", "stdout", err)
	}
	_, err := os.Lstat(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	// Without truncating, this shows whether the file may be written at all.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return compile.FileError("open", path, err)
	}
	if err = overwrite(file, data); err != nil && isNew {
		os.Remove(path)
	}
	return compile.FileError("write", path, err)
}

// overwrite closes file. A device, a pipe or /dev/stdout gets the data itself, and
// so does a file beside which no other can be made.
func overwrite(file *os.File, data []byte) error {
	info, err := file.Stat()
	stdout, _ := os.Stdout.Stat()
	if err != nil || !info.Mode().IsRegular() || os.SameFile(info, stdout) {
		return writeAndClose(file, data)
	}
	target, err := filepath.EvalSymlinks(file.Name())
	var fresh *os.File
	if err == nil {
		fresh, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".gluap-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrNotExist) {
		return errors.Join(file.Truncate(int64(len(data))), writeAndClose(file, data))
	}
	file.Close() // Windows replaces no open file
	if err != nil {
		return err
	}
	if err = writeAndClose(fresh, data); err == nil {
		_ = os.Chmod(fresh.Name(), info.Mode().Perm()) // some file systems have no modes
		err = os.Rename(fresh.Name(), target)
	}
	if err != nil {
		os.Remove(fresh.Name())
	}
	return err
}

func writeAndClose(file *os.File, data []byte) error {
	_, err := file.Write(data)
	return errors.Join(err, file.Close())
}
