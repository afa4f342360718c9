package command

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// An Argument is the kind of text that follows a command, which says how Tab
// completes it.
type Argument int

const (
	Text Argument = iota
	Nothing
	Code // which may go on over lines
	Name // or other Lua, on one line
	NameOrFile
	File
	Module
)

// errUsage makes the console show the command's usage.
var errUsage = errors.New("usage")

// optionalCount reads a positive number, or returns usual for no argument.
func optionalCount(argument string, usual int) (int, error) {
	if argument == "" {
		return usual, nil
	}
	count, err := strconv.Atoi(argument)
	if err != nil || count < 1 {
		return 0, errUsage
	}
	return count, nil
}

// unquoted lets an argument be written as a Lua string too.
func unquoted(argument string) string {
	tokens := syntax.Tokens(argument)
	if len(tokens) > 0 && tokens[0].Kind == syntax.String && !tokens[0].Unfinished && tokens[0].End == len(argument) {
		return tokens[0].StringValue(argument)
	}
	return argument
}

// filePath reads a command's argument as a path, which may start with "~/".
func filePath(may sandbox.Permissions, argument string) (string, error) {
	path := unquoted(argument)
	switch {
	case may.Files != nil:
		return "", may.Files
	case path == "":
		return "", errUsage
	}
	if inHome, ok := strings.CutPrefix(path, "~/"); ok {
		home, err := os.UserHomeDir()
		return filepath.Join(home, inHome), err
	}
	return path, nil
}
