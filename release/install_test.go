//go:build unix && !race

// These tests run only the go command, so the race detector has nothing to see.

package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/console/version"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

const module = "github.com/gluap-lua/gluap"

// offline returns a go command that has the module cache and no network.
func offline(t *testing.T, args ...string) *exec.Cmd {
	cmd := testenv.Go(t, args...)
	cmd.Env = append(cmd.Env, "GOPROXY=off", "GOSUMDB=off", "GOWORK=off", "GIT_ALLOW_PROTOCOL=file")
	return cmd
}

// needModuleGraph is for tests that use gluap as a dependency, which takes
// go.mod files that building gluap itself does not fetch.
func needModuleGraph(t *testing.T) {
	if offline(t, "list", "-m", "all").Run() != nil {
		testenv.Missing(t, "the module graph (go list -m all fetches it)")
	}
}

// runAlone runs a copy of the program where it can find no other file.
func runAlone(t *testing.T, program string, args ...string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.Rename(program, filepath.Join(folder, "gluap")); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("./gluap", args...)
	cmd.Dir, cmd.Env = folder, []string{"HOME=" + folder}
	cmd.Stdin = strings.NewReader("?string.rep\nrequire('bit').bor(40, 2)\n")
	return run(t, cmd)
}

func checkInstalled(t *testing.T, program string) {
	t.Helper()
	// The reference is the data most likely to be wanted from a file.
	if got := runAlone(t, program, "-i"); !strings.Contains(got, "string.rep(") || !strings.Contains(got, "_[1] = 42") {
		t.Errorf("the installed program printed:\n%s", got)
	}
}

func TestInstallFromCheckout(t *testing.T) {
	bin := t.TempDir()
	install := offline(t, "install", "./cmd/gluap")
	install.Env = append(install.Env, "GOBIN="+bin)
	run(t, install)
	checkInstalled(t, filepath.Join(bin, "gluap"))
}

func TestInstallFromLocalGitURL(t *testing.T) {
	needModuleGraph(t)
	repository, bin := t.TempDir(), t.TempDir()
	gitEnvironment := []string{"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1"}
	for _, args := range [][]string{
		{"init", "-q"},
		{"--work-tree", testenv.Root(t), "add", "-A"},
		{"-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "The checkout"},
		{"tag", "v0.7.3"},
	} {
		git := exec.Command(testenv.Program(t, "git"), args...)
		git.Dir, git.Env = repository, gitEnvironment
		run(t, git)
	}

	install := offline(t, "install", "-trimpath", "-modcacherw", module+"/cmd/gluap@latest")
	install.Dir = bin
	install.Env = append(append(install.Env, gitEnvironment...),
		"GOBIN="+bin, "CGO_ENABLED=0",
		// A new cache, filled from the usual one, keeps the made-up version out of that.
		"GOMODCACHE="+t.TempDir(),
		"GOPROXY=file://"+strings.TrimSpace(run(t, offline(t, "env", "GOMODCACHE")))+"/cache/download",
		"GONOPROXY="+module,
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://"+repository+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
	)
	run(t, install)
	checkInstalled(t, filepath.Join(bin, "gluap"))
}

func TestImportFromAnotherModule(t *testing.T) {
	needModuleGraph(t)
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/host")); err != nil {
		t.Fatal(err)
	}
	var got string
	for _, args := range [][]string{
		{"mod", "init", "example.invalid/host"},
		{"mod", "edit", "-require", module + "@v0.0.0", "-replace", module + "=" + testenv.Root(t)},
		{"run", "-mod=mod", "."},
	} {
		cmd := offline(t, args...)
		cmd.Dir, cmd.Stdin = folder, strings.NewReader("answer + 1\n")
		got = run(t, cmd)
	}
	if !strings.Contains(got, "_[1] = 42") {
		t.Errorf("the host printed:\n%s", got)
	}
}

func TestReleaseArchive(t *testing.T) {
	out := t.TempDir()
	run(t, offline(t, "run", "./release", "-out", out, runtime.GOOS+"/"+runtime.GOARCH))
	name := "gluap-" + version.Number + "-" + runtime.GOOS + "-" + runtime.GOARCH
	read := func(path ...string) []byte {
		content, err := os.ReadFile(filepath.Join(out, filepath.Join(path...)))
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	if got, want := read("SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(read(name+".tar.gz")), name); string(got) != want {
		t.Errorf("SHA256SUMS has %s, want %s", got, want)
	}
	run(t, exec.Command(testenv.Program(t, "tar"), "-C", out, "-xzf", filepath.Join(out, name+".tar.gz")))
	for file, want := range map[string]string{
		"VERSION": version.Number, "man/gluap.1": version.Number, "README.md": "gluap", "LICENSE": "MIT", "THIRD_PARTY_LICENSES": "gopher-lua",
		"completions/gluap.bash": "complete", "completions/_gluap": "#compdef", "completions/gluap.fish": "complete",
	} {
		if !bytes.Contains(read(name, file), []byte(want)) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	if got := runAlone(t, filepath.Join(out, name, "gluap"), "-v"); !strings.Contains(got, version.Number) {
		t.Errorf("-v printed %s", got)
	}
}

func TestZipArchive(t *testing.T) {
	content, err := zipArchive("folder", []member{{"gluap.exe", 0o755, []byte("program")}})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "folder/gluap.exe"); string(got) != "program" {
		t.Errorf("read %q, %v", got, err)
	}
}
