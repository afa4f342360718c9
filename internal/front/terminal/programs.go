package terminal

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/editor"
)

func (t *Terminal) Edit(ctx context.Context, document front.Document) (string, error) {
	if document.Path == "" {
		return editor.EditText(ctx, document.Text, ".lua", t.editorStreams())
	}
	if err := editor.EditFile(ctx, document.Path, document.Line, t.editorStreams()); err != nil {
		return "", err
	}
	saved, err := os.ReadFile(document.Path)
	if os.IsNotExist(err) {
		return document.Text, nil // a new file that was never saved
	}
	return string(saved), err
}

// pagerShowsColor is true only of less: others show escape sequences as text.
func pagerShowsColor() bool {
	words := strings.Fields(os.Getenv("PAGER"))
	return len(words) == 0 || filepath.Base(words[0]) == "less"
}

// Page uses $PAGER, or else less on a terminal. With neither it just prints.
func (t *Terminal) Page(ctx context.Context, text string) error {
	pager := strings.TrimSpace(os.Getenv("PAGER"))
	if pager == "" && t.editor.Interactive() {
		if _, err := exec.LookPath("less"); err == nil {
			pager = "less"
		}
	}
	if pager == "" {
		_, err := io.WriteString(t.editor, text)
		return err
	}
	shell := []string{"/bin/sh", "-c", pager}
	if runtime.GOOS == "windows" {
		shell = []string{"cmd", "/c", pager}
	}
	command := exec.CommandContext(ctx, shell[0], shell[1:]...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(text), t.stdout, t.stderr
	// Unless told otherwise, less should show colours and leave short texts on the screen.
	command.Env = append(os.Environ(), "LESS="+cmp.Or(os.Getenv("LESS"), "FX")+" -R")
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 200 * time.Millisecond
	if err := command.Run(); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("pager %q failed: %w", pager, err))
	}
	return nil
}
