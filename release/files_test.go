package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func run(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	text, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, text)
	}
	return string(text)
}

// optionsIn returns the options that start the lines of text, sorted.
func optionsIn(text string) []string {
	var options []string
	for _, match := range regexp.MustCompile(`(?m)^\s*(--?[a-zA-Z][a-z-]*)(?:, (--[a-z-]+))?`).FindAllStringSubmatch(text, -1) {
		options = append(options, strings.Fields(match[1]+" "+match[2])...)
	}
	slices.Sort(options)
	return slices.Compact(options)
}

func wantOptionsOfHelp(t *testing.T, text string, mode ...string) {
	t.Helper()
	want := optionsIn(run(t, exec.Command(testenv.Gluap(t), append(mode, "--help")...)))
	if got := optionsIn(text); !slices.Equal(got, want) || !slices.Contains(want, "-l") {
		t.Errorf("the options are\n%v\nbut --help has\n%v", got, want)
	}
}

// shell returns a command that runs script in a home of its own, with the path
// of a completion file as its first argument.
func shell(t *testing.T, name, script, file string) *exec.Cmd {
	path, err := filepath.Abs(filepath.Join("files", "completions", file))
	if err != nil {
		t.Fatal(err)
	}
	home := t.TempDir()
	for name, content := range map[string]string{"script": script, "a game.lua": ""} {
		if err := os.WriteFile(filepath.Join(home, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command(testenv.Program(t, name), "script", path)
	cmd.Dir, cmd.Env = home, []string{"HOME=" + home, "PATH=" + os.Getenv("PATH")}
	return cmd
}

func TestManPage(t *testing.T) {
	const page = "files/man/gluap.1"
	if testenv.Program(t, "groff"); run(t, exec.Command("groff", "-man", "-Tascii", "-ww", "-z", page)) != "" {
		t.Errorf("groff -man -ww -z %s has warnings", page)
	}
	text := run(t, exec.Command("groff", "-man", "-Tascii", "-P-cbou", "-rLL=1000n", page))
	_, text, _ = strings.Cut(text, "\nOPTIONS\n")
	text, compiling, _ := strings.Cut(text, "\nPRECOMPILING\n")
	wantOptionsOfHelp(t, text)
	wantOptionsOfHelp(t, compiling, "--compile")
}

func TestBashCompletion(t *testing.T) {
	complete := func(words string) string {
		return run(t, shell(t, "bash", `source "$1"; COMP_WORDS=(gluap `+words+`); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
			_gluap; printf '%s\n' "${COMPREPLY[@]}"`, "gluap.bash"))
	}
	wantOptionsOfHelp(t, complete("-"))
	wantOptionsOfHelp(t, complete("--compile -"), "--compile")
	for words, want := range map[string]string{
		"-e code --no": "--no-rc", "-i a": "a game.lua", "--attach a": "a game.lua", "-e a": "", "script --no": "", "-- --no": "",
		"--dialect = luaj": "luajit", "--dialect luaj": "luajit", "--dialect =": "lua51\nluajit", "--dialect = luajit a": "a game.lua",
		"--compile -l a": "a game.lua", "--compile -o a": "a game.lua",
	} {
		if got := strings.TrimSpace(complete(words)); got != want {
			t.Errorf("gluap %s completes to %q, want %q", words, got, want)
		}
	}
}

func TestFishCompletion(t *testing.T) {
	wantOptionsOfHelp(t, run(t, shell(t, "fish", `source $argv[1]; complete --do-complete 'gluap -'`, "gluap.fish")))
	wantOptionsOfHelp(t, run(t, shell(t, "fish", `source $argv[1]; complete --do-complete 'gluap --compile -'`, "gluap.fish")), "--compile")
}

func TestZshCompletion(t *testing.T) {
	// Completion proper needs a terminal, so this prints what the file asks for.
	offered := func(words string) string {
		script := `words=(gluap ` + words + `); CURRENT=$#words; _arguments() { shift 3; print -rl -- "$@" }; source $1`
		return regexp.MustCompile(`(?m)^(\(.*?\))?\*?`).ReplaceAllString(run(t, shell(t, "zsh", script, "_gluap")), "")
	}
	wantOptionsOfHelp(t, offered("-"))
	wantOptionsOfHelp(t, offered("--compile -"), "--compile")
}
