package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/console/version"
)

// A build is the release for one target.
type build struct {
	root                 string
	system, architecture string
}

// archive returns the archive's file name and content.
func (b build) archive() (name string, content []byte, err error) {
	members, err := b.members()
	if err != nil {
		return "", nil, err
	}
	folder := strings.Join([]string{"gluap", version.Number, b.system, b.architecture}, "-")
	if b.system == "windows" {
		content, err = zipArchive(folder, members)
		return folder + ".zip", content, err
	}
	content, err = tarArchive(folder, members)
	return folder + ".tar.gz", content, err
}

func (b build) members() ([]member, error) {
	program, err := b.program()
	if err != nil {
		return nil, err
	}
	notices, err := b.notices()
	if err != nil {
		return nil, err
	}
	members := []member{program, {"VERSION", 0o644, []byte(version.Number + "\n")}, {"THIRD_PARTY_LICENSES", 0o644, notices}}
	for _, name := range []string{"README.md", "LICENSE"} {
		content, err := os.ReadFile(filepath.Join(b.root, name))
		if err != nil {
			return nil, err
		}
		members = append(members, member{name, 0o644, content})
	}
	err = fs.WalkDir(files, "files", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := files.ReadFile(path)
		content = bytes.ReplaceAll(content, []byte("@VERSION@"), []byte(version.Number))
		members = append(members, member{strings.TrimPrefix(path, "files/"), 0o644, content})
		return err
	})
	return members, err
}

func (b build) program() (member, error) {
	folder, err := os.MkdirTemp("", "gluap-release")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(folder)
	name := "gluap"
	if b.system == "windows" {
		name += ".exe"
	}
	path := filepath.Join(folder, name)
	if _, err := b.goTool("build", "-trimpath", "-ldflags", "-s -w", "-o", path, "./cmd/gluap"); err != nil {
		return member{}, err
	}
	content, err := os.ReadFile(path)
	return member{name, 0o755, content}, err
}

// notices gathers the licences of the modules in the binary, which ask to be
// shipped with it.
func (b build) notices() ([]byte, error) {
	list, err := b.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/gluap")
	if err != nil {
		return nil, err
	}
	modules := strings.FieldsFunc(list, func(r rune) bool { return r == '\n' })
	slices.Sort(modules)
	var notices []byte
	for _, module := range slices.Compact(modules) {
		path, folder, _ := strings.Cut(module, " ")
		names, _ := fs.Glob(os.DirFS(folder), "LICEN[CS]E*")
		if len(names) == 0 {
			return nil, fmt.Errorf("%s has no licence file", path)
		}
		text, err := os.ReadFile(filepath.Join(folder, names[0]))
		if err != nil {
			return nil, err
		}
		notices = fmt.Appendf(notices, "== %s\n\n%s\n", path, text)
	}
	return notices, nil
}

func (b build) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = b.root
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+b.system, "GOARCH="+b.architecture)
	return output(cmd)
}
