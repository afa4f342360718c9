package compile

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// maxFileSize keeps a file without an end, such as /dev/zero, from filling memory.
const maxFileSize = 256 << 20

// LoadFile is LoadSaved on what ReadFile returns.
func LoadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	return LoadSaved(L, data, "@"+path)
}

// ReadFile returns the contents of a file of code. Its error wraps an *fs.PathError.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError{"open", path, err}
	}
	defer file.Close()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), maxFileSize)) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, maxFileSize)); err != nil {
		return nil, fileError{"read", path, err}
	}
	if data.Len() == maxFileSize {
		return nil, fileError{"read", path, &fs.PathError{Op: "read", Path: path, Err: syscall.EFBIG}}
	}
	return data.Bytes(), nil
}

// LoadSaved is Load on what Decode returns.
func LoadSaved(L *lua.LState, data []byte, chunkName string) (*lua.LFunction, error) {
	source, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", bytecode.SyntaxName(chunkName), err)
	}
	return Load(L, source, chunkName)
}

// Decode returns code as Load takes it. In a file it may be in any encoding that
// package textfile knows, and follow a first line that starts with '#'.
func Decode(data []byte) (string, error) {
	if binary, is := Precompiled(data); is {
		return binary, nil
	}
	source, err := textfile.Decode(data)
	return skipHashLine(source), err
}

// Precompiled returns the chunk that a file holds, if it holds one and not text.
func Precompiled(data []byte) (binary string, is bool) {
	binary = strings.TrimLeft(skipHashLine(string(data)), "\r\n")
	return binary, chunk.IsBinary(binary)
}

// skipHashLine keeps the end of the line, so that later lines keep their numbers.
func skipHashLine(source string) string {
	if !strings.HasPrefix(source, "#") {
		return source
	}
	if end := strings.IndexAny(source, "\r\n"); end >= 0 {
		return source[end:]
	}
	return ""
}

// FileError words a failure, if there is one, as Lua 5.1 does.
func FileError(action, path string, err error) error {
	if err == nil {
		return nil
	}
	return fileError{action, path, err}
}

type fileError struct {
	action, path string
	cause        error
}

func (e fileError) Unwrap() error { return e.cause }

func (e fileError) Error() string {
	reason, _ := stdio.Explain(e.cause)
	return fmt.Sprintf("cannot %s %s: %s", e.action, e.path, reason)
}
