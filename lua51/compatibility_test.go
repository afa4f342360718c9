package lua51_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// A difference is a row of a table in docs/compatibility.md.
type difference struct{ code, reference, ours string }

func differences(t *testing.T) []difference {
	var rows []difference
	for line := range strings.Lines(testenv.ReadFile(t, filepath.Join(testenv.Root(t), "docs", "compatibility.md"))) {
		cells := strings.Split(strings.TrimSuffix(strings.TrimSpace(line), "` |"), "` | `")
		if _, code, ok := strings.Cut(strings.TrimPrefix(cells[0], "| "), " | `"); ok && len(cells) == 3 {
			rows = append(rows, difference{code, cells[1], cells[2]})
		} else if strings.HasPrefix(line, "|") && strings.Contains(line, "`") {
			t.Errorf("cannot read the row %q", line)
		}
	}
	if len(rows) == 0 {
		t.Fatal("no differences found")
	}
	return rows
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// environment is that of a user who has installed rocks.
func environment(t *testing.T) []string {
	home := t.TempDir()
	if err := os.MkdirAll(filepath.Join(home, ".luarocks", "share", "lua", "5.1"), 0o755); err != nil {
		t.Fatal(err)
	}
	return []string{"HOME=" + home, "TMPDIR=" + t.TempDir()}
}

func TestDocumentedDifferencesInGluap(t *testing.T) {
	for _, d := range differences(t) {
		// Each has a process of its own, since the collector is paced by the whole heap.
		command := exec.Command(testenv.Gluap(t), "-e", d.code)
		command.Env = environment(t)
		if out, _ := command.CombinedOutput(); oneLine(string(out)) != d.ours || d.ours == d.reference {
			t.Errorf("%s\n got %q, want %q and not %q", d.code, out, d.ours, d.reference)
		}
	}
}

func TestDocumentedDifferencesInLua51(t *testing.T) {
	reference := testenv.Program(t, "lua5.1")
	for _, d := range differences(t) {
		command := exec.Command(reference, "-e", d.code)
		command.Env = environment(t)
		if out, _ := command.CombinedOutput(); oneLine(string(out)) != d.reference {
			t.Errorf("%s\n got %q, want %q", d.code, out, d.reference)
		}
	}
}
