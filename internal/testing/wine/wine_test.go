//go:build wine

// Package wine_test runs the Windows build under wine. .ci/wine starts it.
package wine_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// A gluap runs gluap.exe in a folder, and returns its standard output. The
// program has to succeed.
type gluap func(t *testing.T, folder, input string, args ...string) string

func TestWindows(t *testing.T) {
	program := filepath.Join(t.TempDir(), "gluap.exe")
	build := testenv.Go(t, "build", "-o", program, "./cmd/gluap")
	build.Env = append(build.Env, "GOOS=windows", "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	run := func(t *testing.T, folder, input string, args ...string) string {
		t.Helper()
		var stderr strings.Builder
		cmd := exec.Command(testenv.Program(t, "wine"), append([]string{program}, args...)...)
		cmd.Dir, cmd.Stdin, cmd.Stderr = folder, strings.NewReader(input), &stderr
		output, err := cmd.Output()
		if err != nil {
			t.Fatalf("%v\n%s%s", err, output, &stderr)
		}
		return string(output)
	}
	t.Run("cases", func(t *testing.T) { cases(t, run) })
	t.Run("sheet", func(t *testing.T) { sheet(t, run) })
	t.Run("prompt", func(t *testing.T) { pipedPrompt(t, run) })
	t.Run("streams", func(t *testing.T) { standardStreams(t, run) })
	t.Run("times", func(t *testing.T) { farFileTimes(t, run) })
	t.Run("modules", func(t *testing.T) { modulesBesideTheProgram(t, run, filepath.Dir(program)) })
}

// asText returns what a program writes in text mode.
func asText(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func cases(t *testing.T, run gluap) {
	notHere := map[string]bool{
		"io-read-directory-errno.lua": true, // Windows opens no directory, as the sheet shows
	}
	folder := filepath.Join(testenv.Root(t), "testdata", "cases")
	scripts, err := filepath.Glob(filepath.Join(folder, "*.lua"))
	if err != nil || len(scripts) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, script := range scripts {
		if name := filepath.Base(script); !notHere[name] {
			t.Run(name, func(t *testing.T) {
				testenv.CompareLines(t, run(t, folder, "", "-E", name), asText(testenv.ReadFile(t, strings.TrimSuffix(script, ".lua")+".out")))
			})
		}
	}
}

func sheet(t *testing.T, run gluap) {
	driver := filepath.Join(testenv.Root(t), "internal", "lua", "lib", "testdata", "sheet.lua")
	answers := asText(testenv.ReadFile(t, filepath.Join("testdata", "windows.txt")))
	testenv.CompareLines(t, run(t, t.TempDir(), answers, "-E", driver), answers)
}

func pipedPrompt(t *testing.T, run gluap) {
	typed := asText("local n = 1 +\n2\nn, [[a\nb]]\nio.read() == 'y'\ny\nerror('goes on')\nprint(n)\n")
	testenv.CompareLines(t, run(t, t.TempDir(), typed, "-E", "--no-rc", "-i"),
		"> >> > >> _[1] = 3\n_[2] = \"a\\nb\"\n> _[3] = true\n> > 3\r\n> \n")
}

func standardStreams(t *testing.T, run gluap) {
	testenv.CompareLines(t, run(t, t.TempDir(), "y\r\nn\r\n", "-E", "-e", `print(io.read() == "y", #io.read("*a"))`), "true\t2\r\n")
	const bytes = "a\r\nb\n\x1ac"
	testenv.CompareLines(t, run(t, t.TempDir(), bytes, "-E", "-l", "lfs", "-e",
		`lfs.setmode(io.stdin, "binary") lfs.setmode(io.stdout, "binary") io.write(io.read("*a"))`), bytes)
}

// farFileTimes goes beyond the sheet, since wine's own C library stops at 2106.
func farFileTimes(t *testing.T, run gluap) {
	testenv.CompareLines(t, run(t, t.TempDir(), "", "-E", "-l", "lfs", "-e",
		`lfs.touch(".", 1e10) print(lfs.attributes(".", "modification") >= 2^31 - 1, lfs.touch(".", 2^62))`),
		"true\tnil\tInvalid argument\t22\r\n")
}

func modulesBesideTheProgram(t *testing.T, run gluap, folder string) {
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "modules"))); err != nil {
		t.Fatal(err)
	}
	testenv.CompareLines(t, run(t, t.TempDir(), "", "-E", "-l", "greeting"), "hello\r\n")
	t.Setenv("LUA_PATH", `!\lua\greeting\?.lua`)
	testenv.CompareLines(t, run(t, t.TempDir(), "", "-l", "init"), "hello\r\n")
}
