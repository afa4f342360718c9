//go:build unix && !race

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestAForkWithOtherStructsIsRefused(t *testing.T) {
	const gopherLua = "github.com/yuin/gopher-lua"
	folder := t.TempDir()
	fork, modFile := filepath.Join(folder, "fork"), filepath.Join(folder, "go.mod")
	original := strings.TrimSpace(run(t, offline(t, "list", "-m", "-f", "{{.Dir}}", gopherLua)))
	if err := os.CopyFS(fork, os.DirFS(original)); err != nil {
		t.Fatal(err)
	}
	copyWith := func(from, to, old, new string) {
		text, err := os.ReadFile(from)
		if err == nil {
			err = os.WriteFile(to, []byte(strings.Replace(string(text), old, new, 1)), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	copyWith(filepath.Join(original, "value.go"), filepath.Join(fork, "value.go"), "type LState struct {", "type LState struct {\nextra int")
	copyWith(filepath.Join(testenv.Root(t), "go.mod"), modFile, "", "")
	copyWith(filepath.Join(testenv.Root(t), "go.sum"), filepath.Join(folder, "go.sum"), "", "")
	run(t, offline(t, "mod", "edit", "-replace", gopherLua+"="+fork, modFile))

	got := run(t, offline(t, "run", "-modfile", modFile, "./release/testdata/forkhost"))
	const refusal = ": gluap cannot use this program's gopher-lua, in which lua.LState has other fields; it works with " + gopherLua + " v1.1.2"
	if strings.Count(got, "error"+refusal) != 7 || strings.Count(got, "panic"+refusal) != 4 {
		t.Errorf("the host printed:\n%s", got)
	}
}
