package compile_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/lua51"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	L := newState(t)
	defer lua51.Close(L)
	const clean = "#!/usr/bin/env lua\n-- a note\nreturn #[[\na\nb]], debug.getinfo(1).currentline"
	littleEndian := strings.Join(strings.Split(clean, ""), "\x00") + "\x00"
	for name, text := range map[string]string{
		"clean":            clean,
		"byte-order mark":  "\xef\xbb\xbf" + clean,
		"CRLF":             strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(clean, "\n", "\r"),
		"Latin-1":          strings.Replace(clean, "note", "caf\xe9", 1),
		"UTF-16":           "\xff\xfe" + littleEndian,
		"big-endian café":  "\xfe\xff\x00" + littleEndian[:len(littleEndian)-1],
		"UTF-16 unmarked":  littleEndian,
		"precompiled":      run(t, L, "return string.dump(function() return 3, 5 end)"),
		"precompiled line": "#!lua\n" + run(t, L, "return string.dump(function() return 3, 5 end)"),
	} {
		path := filepath.Join(t.TempDir(), name+".lua")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		function, err := compile.LoadFile(L, path)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got, err := call(t, L, function); got != "3 5" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the reasons are worded differently")
	}
	L := newState(t)
	defer lua51.Close(L)
	for path, want := range map[string]string{
		"missing.lua": "cannot open missing.lua: No such file or directory",
		"testdata":    "cannot read testdata: Is a directory",
	} {
		_, err := compile.LoadFile(L, path)
		if _, wraps := errors.AsType[*fs.PathError](err); !wraps || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
