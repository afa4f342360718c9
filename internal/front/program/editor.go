package program

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/text/textfile"
)

// EditText lets the user change text in $VISUAL or $EDITOR, as a temporary
// file whose name ends in suffix. The result has no final line break.
func EditText(ctx context.Context, text, suffix string, streams Streams) (string, error) {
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
	return SavedText(saved)
}

// SavedText returns what EditText makes of the bytes that an editor has left.
func SavedText(saved []byte) (string, error) {
	text, err := textfile.Decode(saved)
	return strings.TrimRight(textfile.WithLineFeeds(text), "\n"), err
}

// EditFile opens path in $VISUAL or $EDITOR, at line if that is positive, and
// waits for the program to end.
func EditFile(ctx context.Context, path string, line int, streams Streams) error {
	path, err := filepath.Abs(path) // so that it cannot look like an option
	if err != nil {
		return err
	}
	editor := commandLine(cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")), defaultEditor()))
	if _, isFile := streams.In.(*os.File); !isFile {
		streams.In = nil // it would be copied to the program, which swallows input
	}
	return run(ctx, fmt.Sprintf("editor %q", editor), editor.command(placeArguments(editor.name(), path, line)), nil, streams)
}

func defaultEditor() string {
	if runtime.GOOS == "windows" {
		return "notepad"
	}
	return "vi"
}

// placeArguments names a line of a file in the way that an editor expects.
func placeArguments(editor, path string, line int) []string {
	if line <= 0 {
		return []string{path}
	}
	number := strconv.Itoa(line)
	switch strings.TrimSuffix(editor, "-insiders") {
	case "code", "code-oss", "codium", "vscodium", "cursor", "windsurf", "positron":
		return []string{"--goto", path + ":" + number}
	case "subl", "sublime_text", "zed", "zeditor", "hx", "helix", "atom", "pulsar":
		return []string{path + ":" + number}
	case "mate", "rmate", "mate_wait":
		return []string{"-l", number, path}
	case "kate", "kwrite", "idea", "idea64", "goland", "goland64", "clion", "pycharm", "rider", "webstorm":
		return []string{"--line", number, path}
	case "notepad++":
		return []string{"-n" + number, path}
	case "notepad", "ed", "open", "xdg-open", "mousepad", "zbstudio":
		return []string{path}
	}
	return []string{"+" + number, path}
}
