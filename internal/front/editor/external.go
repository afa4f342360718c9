package editor

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// EditText lets the user change text in $VISUAL or $EDITOR, as a temporary
// file whose name ends in suffix. The result has no final line break.
func EditText(ctx context.Context, text, suffix string, streams Config) (string, error) {
	folder, err := os.MkdirTemp("", "gluap-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "input"+suffix)
	if text != "" {
		text += "\n"
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return "", err
	}
	if err := EditFile(ctx, path, 0, streams); err != nil {
		return "", err
	}
	saved, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	text, err = textfile.Decode(saved)
	return strings.TrimRight(withLineFeeds(text), "\n"), err
}

// EditFile opens path in $VISUAL or $EDITOR, at line if that is positive, and
// waits for the program to end.
func EditFile(ctx context.Context, path string, line int, streams Config) error {
	path, err := filepath.Abs(path) // so that it cannot look like an option
	if err != nil {
		return err
	}
	program := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), defaultEditor())
	words := editorCommand(program, placeArguments(program, path, line))
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	streams = streams.withDefaults()
	// Any other reader would be copied to the program, which swallows input.
	if in, ok := streams.In.(*os.File); ok {
		command.Stdin = in
	}
	command.Stdout, command.Stderr = streams.Out, streams.Out
	// Asked politely, an editor puts the screen back.
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 200 * time.Millisecond
	if err := command.Run(); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("editor %q failed: %w", program, err))
	}
	return nil
}

func defaultEditor() string {
	if runtime.GOOS == "windows" {
		return "notepad"
	}
	return "vi"
}

// editorCommand runs program, which may have arguments and quotes of its own.
func editorCommand(program string, arguments []string) []string {
	if _, err := exec.LookPath(program); err == nil {
		return append([]string{program}, arguments...)
	}
	if runtime.GOOS != "windows" {
		return append([]string{"/bin/sh", "-c", program + ` "$@"`, "sh"}, arguments...)
	}
	words := strings.Fields(program)
	if path, rest, quoted := strings.Cut(program[1:], `"`); quoted && program[0] == '"' {
		words = append([]string{path}, strings.Fields(rest)...)
	}
	return append(words, arguments...)
}

// placeArguments names a line of a file in the way that program expects.
func placeArguments(program, path string, line int) []string {
	if line <= 0 {
		return []string{path}
	}
	number := strconv.Itoa(line)
	switch strings.TrimSuffix(filepath.Base(strings.Fields(program)[0]), ".exe") {
	case "code", "codium":
		return []string{"--goto", path + ":" + number}
	case "subl", "zed", "hx":
		return []string{path + ":" + number}
	case "notepad", "ed":
		return []string{path}
	}
	return []string{"+" + number, path}
}

// withLineFeeds turns CRLF and CR into LF.
func withLineFeeds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
