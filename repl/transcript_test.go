package repl_test

import (
	"bytes"
	"flag"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

var record = flag.Bool("record", false, "rewrite the transcripts with what the console prints")

var (
	promptedLine = regexp.MustCompile(`^(?:debug>|    >>|>>|>)(?: |$)`)
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	// changeable matches what differs from run to run: addresses and times.
	changeable = regexp.MustCompile(`0x[0-9a-f]{6,}|time: [0-9.]+ m?s`)
)

// A typist answers each prompt with the next input of a transcript, and echoes
// it as a terminal would.
type typist struct {
	inputs  []string
	screen  *bytes.Buffer
	pending string
}

func (t *typist) Read(p []byte) (int, error) {
	if t.pending == "" {
		if len(t.inputs) == 0 {
			return 0, io.EOF
		}
		t.pending, t.inputs = t.inputs[0]+"\n", t.inputs[1:]
		t.screen.WriteString(t.pending)
	}
	n := copy(p, t.pending)
	t.pending = t.pending[n:]
	return n, nil
}

// replay types a transcript's inputs at a new console, and returns the screen.
func replay(t *testing.T, transcript string) string {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(testenv.Root(t), "testdata/transcripts/files"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	t.Setenv("PAGER", "")
	keys := &typist{screen: &bytes.Buffer{}}
	for line := range strings.SplitSeq(transcript, "\n") {
		if prompt := promptedLine.FindString(line); prompt != "" || strings.HasPrefix(line, "typed ") {
			keys.inputs = append(keys.inputs, line[len(prompt):])
		}
	}
	L := lua51.NewState(lua51.Options{IgnoreEnvironment: true})
	defer lua51.Close(L)
	console := repl.New(L, repl.Options{Stdin: keys, Stdout: keys.screen})
	console.Preload()
	if err := console.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSuffix(strings.ReplaceAll(keys.screen.String(), "> \n", ">\n"), ">\n")
}

func compareScreens(t *testing.T, got, want string) {
	t.Helper()
	gotLines := strings.Split(changeable.ReplaceAllString(got, "*"), "\n")
	wantLines := strings.Split(changeable.ReplaceAllString(want, "*"), "\n")
	for i, line := range wantLines {
		if i >= len(gotLines) || gotLines[i] != line {
			t.Fatalf("line %d should be %q; the screen is:\n%s", i+1, line, got)
		}
	}
	if len(gotLines) > len(wantLines) {
		t.Fatalf("the screen goes on:\n%s", got)
	}
}

func readFiles(t *testing.T, pattern string) map[string]string {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), pattern))
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	files := map[string]string{}
	for _, path := range paths {
		files[path] = testenv.ReadFile(t, path)
	}
	return files
}

func TestTranscripts(t *testing.T) {
	for path, want := range readFiles(t, "testdata/transcripts/*.txt") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got := replay(t, want)
			if *record {
				writeFile(t, path, got)
				return
			}
			compareScreens(t, got, want)
		})
	}
}

func TestSessionsInTheDocs(t *testing.T) {
	for path, page := range readFiles(t, "docs/*.md") {
		for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
			t.Run(filepath.Base(path), func(t *testing.T) { compareScreens(t, replay(t, block[1]), block[1]) })
		}
	}
}
