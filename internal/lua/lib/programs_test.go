package lib_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

const debianModules = "/usr/share/lua/5.1/"

// changing matches what differs between any two runs: times, and the name by
// which the interpreter was called.
var changing = regexp.MustCompile(`(?m)(Started on|Last updated) .*$|[0-9.e-]+\S* seconds|^\S*(lua5\.1|gluap):`)

// observe runs an interpreter in an empty folder. It returns the status, the
// output and the files left behind, as text.
func observe(t *testing.T, interpreter string, args []string) string {
	var stdout, stderr, seen strings.Builder
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // so that no runaway outlives the test
	defer cancel()
	cmd := exec.CommandContext(ctx, interpreter, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), &stdout, &stderr
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + cmd.Dir, "TZ=" + centralEurope, "LUA_CPATH=" + onlyBuiltIn(t)}
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	fmt.Fprintf(&seen, "status %d\n%s\n%s\n", cmd.ProcessState.ExitCode(), &stdout, &stderr)
	err := filepath.WalkDir(cmd.Dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(path)
		fmt.Fprintf(&seen, "file %s\n%s\n", path, text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return changing.ReplaceAllString(strings.ReplaceAll(seen.String(), cmd.Dir, "."), "...")
}

// cLibrary returns the file in which Debian has a C module for lua5.1.
func cLibrary(t *testing.T, module string) string {
	found, _ := filepath.Glob("/usr/lib/*/lua/5.1/" + strings.ReplaceAll(module, ".", "/") + ".so")
	if len(found) == 0 {
		testenv.Missing(t, "the C module "+module)
	}
	return found[0]
}

// onlyBuiltIn returns a C path that gives lua5.1 the modules that gluap has, so
// that programs do not pick up optional ones that it lacks.
func onlyBuiltIn(t *testing.T) string {
	folder := t.TempDir()
	for module := range builtin.All() {
		if module.Name == "cjson.safe" {
			continue // it is in cjson's library
		}
		link := filepath.Join(folder, strings.ReplaceAll(module.Name, ".", "/")+".so")
		if err := errors.Join(os.MkdirAll(filepath.Dir(link), 0o755), os.Symlink(cLibrary(t, module.Name), link)); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "?.so")
}

// TestRealPrograms runs Debian's Lua packages under gluap and lua5.1.
func TestRealPrograms(t *testing.T) {
	needLinux(t)
	script := func(name string, args ...string) []string {
		return append([]string{testdata(t, "programs/use_"+name+".lua")}, args...)
	}
	busted := func(options ...string) []string {
		return append([]string{"/usr/bin/busted", "--directory=" + testdata(t, "programs"), "busted_spec.lua"}, options...)
	}
	for _, c := range []struct {
		debian, module string
		args           []string
		shows          string // proof that the program did its work
	}{
		{"lua-check", "luacheck", []string{"/usr/bin/luacheck", "--codes", "--ranges", debianModules + "ldoc/builtin", debianModules + "markdown.lua"}, " errors in "},
		{"lua-ldoc", "ldoc", []string{"/usr/bin/ldoc", "-f", "markdown", debianModules + "pl/tablex.lua"}, "<html"},
		{"lua-penlight", "pl", script("penlight"), "<b>text &amp; more</b>"},
		{"lua-argparse", "argparse.lua", script("argparse", "-vvn0x10", "cp", "a", "b"), "number = 16"},
		{"lua-argparse", "argparse.lua", script("argparse", "--help"), "Usage: tool"},
		{"lua-argparse", "argparse.lua", script("argparse", "--completion", "zsh"), "#compdef"},
		{"lua-argparse", "argparse.lua", script("argparse", "--verbos"), "Did you mean"},
		{"lua-inspect", "inspect.lua", script("inspect"), "b = {...}"},
		{"lua-dkjson", "dkjson.lua", script("dkjson"), "reference cycle"},
		{"lua-markdown", "markdown.lua", script("markdown"), "<h1>Title</h1>"},
		{"lua-unit", "luaunit.lua", script("luaunit", "-v"), "1 success, 2 failures, 2 errors, 1 skipped"},
		{"lua-unit", "luaunit.lua", script("luaunit", "-o", "tap"), "not ok"},
		{"lua-lpeg", "re.lua", script("re"), "pattern error near"},
		{"lua-busted", "busted", busted(), "5 successes / 2 failures / 1 error / 1 pending"},
		{"lua-busted", "busted", busted("--output=TAP", "--verbose"), "not ok 7"},
		{"lua-busted", "busted", busted("--output=utfTerminal", "--exclude-tags=broken"), "status 0"},
	} {
		t.Run(c.debian, func(t *testing.T) {
			if _, err := os.Stat(debianModules + c.module); err != nil {
				testenv.Missing(t, c.debian)
			}
			want := observe(t, testenv.Program(t, "lua5.1"), c.args)
			if !strings.Contains(want, c.shows) {
				t.Fatalf("under lua5.1 it does not show %q:\n%.2000s", c.shows, want)
			}
			testenv.CompareLines(t, observe(t, testenv.Gluap(t), c.args), want)
		})
	}
}
