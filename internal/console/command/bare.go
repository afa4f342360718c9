package command

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
)

// Bare deals with commands that are typed without their dot, as other prompts
// and debuggers have them. A variable of the same name always comes first.
type Bare struct{ bareConsole }

type bareConsole interface {
	Output
	Evaluator
	Memory
	Debugging
	// IsVariable reports whether a name is a local, or a global that is not nil.
	IsVariable(name string) bool
}

// NewBare returns a Bare for one input.
func NewBare(c bareConsole) Bare { return Bare{c} }

// Answer obeys code that is only exit, quit, help or clear, or a call of one. At
// a stop it answers the name of another command with a hint. It reports false
// for code that should run as Lua.
func (c Bare) Answer(code string) (answered bool) {
	if c.Stop() == nil && !input.NeedsNoDot(firstWord(code)) {
		return false
	}
	e := soleExpression(code)
	if e == nil {
		return false
	}
	name, arguments := e, []*cursor.Expr(nil)
	if e.Kind == cursor.Call {
		name, arguments = e.Object, e.Arguments
	}
	if name.Kind != cursor.Name || code[name.Start:name.End] != name.Text || len(arguments) > 1 {
		return false
	}
	word, argument := name.Text, ""
	obeyed := input.NeedsNoDot(word) && (word != "clear" || len(arguments) == 0)
	meant := c.meantAtStop(word)
	if !obeyed && (e != name || meant == "") || c.IsVariable(word) {
		return false
	}
	if len(arguments) == 1 {
		if argument = strings.TrimSpace(code[name.End:e.End]); argument[0] == '(' {
			argument = argument[1 : len(argument)-1]
		}
	}
	switch {
	case !obeyed:
		c.Remark(fmt.Sprintf("'%s' is no variable here; did you mean .%s?", word, meant))
	case argument == "":
		c.run(word, "")
	case word != "help":
		c.exitWith(argument)
	case arguments[0].Kind == cursor.String, arguments[0].Kind == cursor.Name && !c.IsVariable(arguments[0].Text):
		c.run("help", arguments[0].Text)
	default:
		c.run("doc", argument)
	}
	return true
}

func firstWord(code string) string {
	lexer := syntax.NewLexer(code)
	token := lexer.Next()
	for token.Kind == syntax.Comment {
		token = lexer.Next()
	}
	return token.Text(code)
}

// soleExpression returns the expression that is all of code, if that is
// short enough to be a command.
func soleExpression(code string) *cursor.Expr {
	const maxLength = 1000
	if len(code) > maxLength || syntax.Lua51.CheckInput(code) != nil {
		return nil
	}
	return cursor.Parse(strings.TrimRight(code, "; \t\r\n"))
}

func (c Bare) run(name, argument string) {
	_, err := c.Commands().Run(input.Input{Command: name, Text: strings.ReplaceAll(argument, "\n", " ")})
	c.Fail(err)
}

func (c Bare) exitWith(expression string) {
	result := c.Evaluate(expression, "")
	if !result.OK {
		return
	}
	switch status := append(result.Values, lua.LNil)[0]; {
	case status == lua.LNil:
		c.run("exit", "")
	case status == lua.LTrue:
		c.run("exit", "0")
	case status == lua.LFalse:
		c.run("exit", "1")
	default:
		n, ok := status.(lua.LNumber)
		if !ok || float64(n) != math.Trunc(float64(n)) || math.Abs(float64(n)) > math.MaxInt32 {
			c.Fail(fmt.Errorf("an exit status is a whole number, not %s", strings.TrimSpace(expression)))
			return
		}
		c.run("exit", strconv.Itoa(int(n)))
	}
}

// meantAtStop returns the command that a word stands for at a stop, or "".
func (c Bare) meantAtStop(word string) string {
	if c.Stop() == nil {
		return ""
	}
	if command, found := c.Commands().Find(word); found {
		return command.Name
	}
	return gdbWords[word]
}

// Hint returns advice on code that starts with a command's name and is not Lua,
// such as "break 12" or "load file.lua", or "".
func (c Bare) Hint(code string) string {
	word, argument, _ := strings.Cut(strings.TrimSpace(code), " ")
	if word == "exit!" || word == ":q" || word == ":quit" {
		word = "exit"
	}
	if word == "info" && c.Stop() != nil && gdbInfo[argument] != "" {
		word, argument = gdbInfo[argument], ""
	}
	command, found := c.Commands().Find(word)
	argument = strings.TrimSpace(argument)
	switch {
	case !found, strings.Contains(argument, "\n"), command.Takes == Nothing && argument != "":
	case c.Stop() == nil && (command.Name != word && word != "quit" || command.Hidden()):
	case argument == "" || syntax.IsNameByte(argument[0]) || strings.ContainsRune("./~", rune(argument[0])):
		return "commands start with a dot: " + strings.TrimSpace("."+command.Name+" "+argument)
	}
	return ""
}

// NextHint returns a note for Lua's "next" at a stop, where .next was likelier meant.
func (c Bare) NextHint(code string) string {
	if c.Stop() == nil || strings.TrimSpace(code) != "next" {
		return ""
	}
	in := c.Scope()
	if fn, ok := table.GetString(in.Globals, "next").(*lua.LFunction); ok && fn.IsG && in.Cell("next") == nil {
		return "that is Lua's function; the command is .next"
	}
	return ""
}
