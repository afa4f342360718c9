// Package program runs the user's own programs: $VISUAL or $EDITOR, and $PAGER.
package program

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// Streams are what a program reads and writes.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// A commandLine is the value of a variable such as $EDITOR: a path, or what a
// shell would take, with quotes and arguments.
type commandLine string

// words splits the line as a shell would, but expands nothing.
func (c commandLine) words() []string {
	if !strings.ContainsAny(string(c), " \t\"'\\") {
		return []string{string(c)} // with no search of PATH, which every prompt would pay for
	}
	if _, err := exec.LookPath(string(c)); err == nil {
		return []string{string(c)}
	}
	var words []string
	var word []byte
	var quote byte
	for i := 0; i < len(c); i++ {
		switch b := c[i]; {
		case b == '\\' && runtime.GOOS != "windows" && quote == 0 && i+1 < len(c):
			i++
			word = append(word, c[i])
		case quote == 0 && (b == '"' || b == '\'' && runtime.GOOS != "windows"):
			quote = b
		case b == quote:
			quote = 0
		case quote != 0 || b != ' ' && b != '\t':
			word = append(word, b)
		case len(word) > 0:
			words, word = append(words, string(word)), nil
		}
	}
	return append(words, string(word))
}

// name returns the program's name, in small letters and without a folder or suffix.
func (c commandLine) name() string {
	for _, word := range c.words() {
		name := strings.ToLower(word[strings.LastIndexAny(word, `/\`)+1:])
		if name == "env" || strings.Contains(word, "=") {
			continue // these only set variables for it
		}
		for _, suffix := range []string{".exe", ".cmd", ".bat", ".sh"} {
			name = strings.TrimSuffix(name, suffix)
		}
		return name
	}
	return ""
}

// command returns the words that run the line with further arguments.
func (c commandLine) command(arguments []string) []string {
	if _, err := exec.LookPath(string(c)); err == nil || runtime.GOOS == "windows" {
		return append(c.words(), arguments...)
	}
	script := string(c)
	if len(arguments) > 0 {
		script += ` "$@"`
	}
	return append([]string{"/bin/sh", "-c", script, "sh"}, arguments...)
}

// run waits for a program to end; what names it in an error.
func run(ctx context.Context, what string, words, environment []string, streams Streams) error {
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Env = append(command.Environ(), environment...)
	command.Stdin, command.Stdout, command.Stderr = streams.In, streams.Out, streams.Err
	// Asked politely, a program puts the screen back.
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	command.WaitDelay = 200 * time.Millisecond
	if err := command.Run(); err != nil {
		return cmp.Or(ctx.Err(), fmt.Errorf("%s failed: %w", what, err))
	}
	return nil
}
