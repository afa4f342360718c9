// Package source finds the text of Lua functions, and the comments above them.
package source

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/textfile"
)

const (
	registryKey  = "gluap.source"
	cachedChunks = 8
	maxFileSize  = 32 << 20
)

// A Chunk is the text of one file, string or prompt input.
type Chunk struct {
	Path string // empty unless it is a file
	Text string

	file      os.FileInfo // as it was when read
	functions []function  // found on first use
	lines     []string    // likewise
}

// Lines returns the lines of the text, which the caller must not change.
func (c *Chunk) Lines() []string {
	if c.lines == nil {
		c.lines = textfile.Lines(c.Text)
	}
	return c.lines
}

// A cache holds the chunks used last, so that typing does not read a file
// again for each key.
type cache struct{ chunks []*Chunk }

func cacheOf(L *lua.LState) *cache {
	if c := table.Registered[cache](L, registryKey); c != nil {
		return c
	}
	c := new(cache)
	table.Register(L, registryKey, c)
	return c
}

func (c *cache) find(wanted func(*Chunk) bool) *Chunk {
	if i := slices.IndexFunc(c.chunks, wanted); i >= 0 {
		return c.chunks[i]
	}
	return nil
}

func (c *cache) add(chunk *Chunk) *Chunk {
	c.chunks = slices.Insert(c.chunks[:min(len(c.chunks), cachedChunks-1)], 0, chunk)
	return chunk
}

// Path returns the file that proto was compiled from, or "".
func Path(proto *lua.FunctionProto) string {
	if path, isFile := strings.CutPrefix(bytecode.ChunkName(proto), "@"); isFile {
		return path
	}
	return ""
}

// Of returns the chunk that proto was compiled from. With noFiles it fails
// rather than read one.
func Of(L *lua.LState, proto *lua.FunctionProto, noFiles bool) (*Chunk, error) {
	text, known := bytecode.SourceText(proto)
	if !known {
		name := bytecode.ChunkName(proto)
		path, isFile := strings.CutPrefix(name, "@")
		switch {
		case isFile && noFiles:
			return nil, errors.New("this console does not read files")
		case isFile:
			return cacheOf(L).read(path)
		case strings.HasPrefix(name, "="):
			return nil, fmt.Errorf("the text of %s was not kept", proto.SourceName)
		}
		text = name
	}
	c := cacheOf(L)
	if chunk := c.find(func(chunk *Chunk) bool { return chunk.Path == "" && chunk.Text == text }); chunk != nil {
		return chunk, nil
	}
	return c.add(&Chunk{Text: text}), nil
}

func (c *cache) read(path string) (*Chunk, error) {
	file, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !file.Mode().IsRegular():
		// Reading a pipe or terminal again would block, or steal input.
		return nil, fmt.Errorf("%s is not a regular file", path)
	case file.Size() > maxFileSize:
		return nil, fmt.Errorf("%s is larger than %d MB", path, maxFileSize>>20)
	}
	if chunk := c.find(func(chunk *Chunk) bool {
		return chunk.Path == path && os.SameFile(chunk.file, file) && chunk.file.Size() == file.Size() && chunk.file.ModTime().Equal(file.ModTime())
	}); chunk != nil {
		return chunk, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if _, is := compile.Precompiled(data); is {
		return nil, fmt.Errorf("%s is precompiled", path)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return c.add(&Chunk{Path: path, Text: strings.Join(textfile.Lines(text), "\n"), file: file}), nil
}
