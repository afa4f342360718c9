// Package testenv gives tests the programs that they run (outside ones, which
// may be missing, and this module's own, which it builds), and reads and
// compares their text.
package testenv

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// Taken before any test moves HOME or changes folder, so that the go command
// still finds the module and its caches.
var (
	startEnvironment = os.Environ()
	startFolder, _   = os.Getwd()
)

// builds maps a package to the function that builds it once.
var builds sync.Map

// Missing skips a test that cannot run without what. When CI=true it fails
// instead, so that a green CI has run everything.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed; .ci/run should install it", what)
	}
	t.Skipf("%s is not installed", what)
}

// Program returns the path of an outside program, or calls [Missing].
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Root returns the folder that holds this module's go.mod.
func Root(t testing.TB) string {
	t.Helper()
	for folder := startFolder; ; folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			t.Fatalf("no go.mod above %s", startFolder)
		}
	}
}

// Go returns a go command that runs in the module's root, in the environment
// that the tests started with.
func Go(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	root := Root(t)
	dependOnSources(root)
	cmd := exec.Command(Program(t, "go"), args...)
	cmd.Dir = root
	cmd.Env = append([]string(nil), startEnvironment...)
	return cmd
}

// Build builds a main package of this module, such as "cmd/gluap", and returns
// the program's path. It builds each package once per test process.
func Build(t testing.TB, pkg string) string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	// The go command removes the test binary's folder when the tests end.
	path := filepath.Join(self+".programs", filepath.FromSlash(pkg))
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build, known := builds.Load(pkg)
	if !known {
		cmd := Go(t, "build", "-o", path, "./"+pkg)
		build, _ = builds.LoadOrStore(pkg, sync.OnceValue(func() error {
			if output, err := cmd.CombinedOutput(); err != nil {
				return fmt.Errorf("building %s: %w\n%s", pkg, err, output)
			}
			return nil
		}))
	}
	if err := build.(func() error)(); err != nil {
		t.Fatal(err)
	}
	return path
}

// Gluap returns the path of the gluap command, built from this checkout.
func Gluap(t testing.TB) string {
	t.Helper()
	return Build(t, "cmd/gluap")
}

// dependOnSources lists the module's folders. The go command notes what a test
// reads, and would otherwise reuse a result after the built program changed.
func dependOnSources(root string) {
	filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return nil
	})
}
