//go:build unix

package program

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestEditorIsToldTheLineInItsOwnWay(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "My Programs")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"vim": "+7 /f.lua", "code": "--goto /f.lua:7", "Code.exe": "--goto /f.lua:7", "code-insiders": "--goto /f.lua:7",
		"cursor": "--goto /f.lua:7", "subl": "/f.lua:7", "mate": "-l 7 /f.lua", "kate": "--line 7 /f.lua", "ed": "/f.lua",
	} {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte("#!/bin/sh\necho \"$@\""), 0o755); err != nil {
			t.Fatal(err)
		}
		for _, editor := range []string{path, `"` + path + `" -w`, `env A=b '` + path + `' -w`, strings.ReplaceAll(path, " ", `\ `) + " -w"} {
			t.Setenv("VISUAL", editor)
			var out strings.Builder
			err := EditFile(t.Context(), "/f.lua", 7, Streams{Out: &out})
			if got := strings.TrimPrefix(out.String(), "-w "); got != want+"\n" || err != nil {
				t.Errorf("%s got %q, %v; want %q", editor, got, err, want)
			}
		}
	}
}

func TestOnlyLessIsSentColours(t *testing.T) {
	for pager, want := range map[string]bool{"": true, "less -S": true, `"/my tools/less" -S`: true, "more": false, "cat | less": false} {
		if t.Setenv("PAGER", pager); PagerShowsColor() != want {
			t.Errorf("PAGER=%s: want %v", pager, want)
		}
	}
}

func TestLessShowsColoursWhateverItsOptions(t *testing.T) {
	t.Setenv("PAGER", testenv.Program(t, "less"))
	t.Setenv("TERM", "xterm")
	for _, options := range []string{"", "FX", "-F -X -Pmore"} {
		t.Setenv("LESS", options)
		term := termtest.Open(t, 40, 10)
		if err := Page(t.Context(), strings.NewReader("\x1b[1mbold\x1b[0m\n"), true, term.TTY(), term.TTY()); err != nil {
			t.Fatal(err)
		}
		if term.WaitForScreen("bold"); !term.StyleOf("bold").Bold {
			t.Errorf("LESS=%s lost the style", options)
		}
	}
}
