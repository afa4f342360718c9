// Package input tells what a person typed at the prompt: Lua code, or a
// command and its argument. It needs no Lua state, so an attached client
// decides as the console does.
package input

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/foreign"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

const blanks = " \t\r\n"

// An Input is a command with its argument or, if Command is empty, Lua code.
type Input struct {
	Command string // without its dot
	Text    string // the argument or the code
	Offset  int    // of Text in what was typed
}

// Parse reads one input. "?text" is short for ".doc text".
func Parse(typed string) Input {
	text := strings.TrimLeft(typed, blanks)
	rest := func(command string, skip int) Input {
		argument := strings.TrimLeft(text[skip:], " \t")
		return Input{Command: command, Text: argument, Offset: len(typed) - len(argument)}
	}
	switch {
	case strings.HasPrefix(text, "?"):
		return rest("doc", 1)
	case len(text) > 1 && text[0] == '.' && isLetter(text[1]):
		end := 1 + nameLength(text[1:])
		return rest(text[1:end], end)
	}
	return Input{Text: typed}
}

// IsCommandName reports whether a dot and name would be read as that command.
func IsCommandName(name string) bool {
	return name != "" && isLetter(name[0]) && nameLength(name) == len(name)
}

// NeedsNoDot reports whether a word is a command by itself, where no variable has
// its name.
func NeedsNoDot(word string) bool {
	return word == "exit" || word == "quit" || word == "help" || word == "clear"
}

// A Reader finds where inputs end. The zero value reads Lua 5.1.
type Reader struct {
	Dialect syntax.Dialect
	Prompts [2]string // the console's, which a transcript may have besides the usual ones
}

// Finished reports whether typed can run, or has an error that no further line
// could mend. The named commands take Lua code, which may go on over lines.
func (r Reader) Finished(typed string, codeCommands []string) bool {
	input := Parse(typed)
	if input.Command != "" && !slices.Contains(codeCommands, input.Command) {
		return true
	}
	switch problem := r.Dialect.CheckInput(input.Text); {
	case problem == nil:
		return !awaitsFunction(input.Text)
	case problem.Incomplete:
		return endsInEmptyLine(input.Text) && foreign.HasColonBlock(input.Text)
	case input.Command != "":
		return true
	}
	// What is no single input may be several, of which the last decides.
	inputs, isTranscript := r.Transcript(typed)
	if !isTranscript {
		var rest string
		if inputs, rest = r.Split(typed); rest != "" {
			inputs = append(inputs, rest)
		}
	}
	return len(inputs) == 0 || len(inputs[len(inputs)-1]) == len(typed) || r.Finished(inputs[len(inputs)-1], codeCommands)
}

// awaitsFunction reports whether code is only a doc comment, which must stay in
// one input with its function. An empty line ends it.
func awaitsFunction(code string) bool {
	isDoc := false
	lexer := syntax.NewLexer(code)
	for token := lexer.Next(); token.Kind != syntax.EOF; token = lexer.Next() {
		if token.Kind != syntax.Comment {
			return false
		}
		isDoc = isDoc || strings.HasPrefix(token.Text(code), "---")
	}
	return isDoc && !endsInEmptyLine(code)
}

func endsInEmptyLine(code string) bool {
	return strings.Trim(code[strings.LastIndexByte(code, '\n')+1:], blanks) == ""
}

func nameLength(text string) int {
	for i := range len(text) {
		if !syntax.IsNameByte(text[i]) && text[i] != '!' {
			return i
		}
	}
	return len(text)
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
