package input

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/screen"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/lazy"
)

var (
	// promptPattern matches our prompts and lua's, with the indentation and the
	// sign as its groups.
	promptPattern = lazy.Regexp(`^([ \t]*)(?:\[\d+\] +)?(>>|(?:debug|lua_debug)?>)(?:[ \x{a0}]|$)`)
	resultPattern = lazy.Regexp(`^_\[\d+\] =`)
)

// A screenLine is a line of a transcript.
type screenLine struct {
	text      string // what follows the prompt
	indent    string // what precedes it
	prompted  bool
	continues bool // the prompt is ">>"
}

func (r Reader) readScreenLine(line string) screenLine {
	line = strings.TrimSuffix(line, "\r")
	if strings.Contains(line, ">") {
		if match := promptPattern().FindStringSubmatch(line); match != nil {
			return screenLine{text: line[len(match[0]):], indent: match[1], prompted: true, continues: match[2] == ">>"}
		}
	}
	for i, prompt := range r.Prompts {
		prompt = screen.StripEscapes(prompt[strings.LastIndexByte(prompt, '\n')+1:])
		if text, found := cutPrompt(line, prompt); found && r.isDistinct(prompt) {
			return screenLine{text: text, prompted: true, continues: i == 1}
		}
	}
	return screenLine{text: line}
}

// cutPrompt is strings.CutPrefix for a prompt whose numbers may have changed, and
// whose last blank may be lost if nothing follows it.
func cutPrompt(line, prompt string) (text string, found bool) {
	const digits = "0123456789"
	for line != "" && prompt != "" {
		restOfLine, restOfPrompt := strings.TrimLeft(line, digits), strings.TrimLeft(prompt, digits)
		switch {
		case restOfLine != line && restOfPrompt != prompt:
			line, prompt = restOfLine, restOfPrompt
		case line[0] == prompt[0]:
			line, prompt = line[1:], prompt[1:]
		default:
			return "", false
		}
	}
	return line, prompt == "" || prompt == " "
}

// isDistinct reports whether a prompt would not start an input as well.
func (r Reader) isDistinct(prompt string) bool {
	return strings.HasSuffix(prompt, "> ") || strings.HasSuffix(prompt, " ") && Parse(prompt).Command == "" && r.isMalformed(prompt+"x")
}

// IsTranscript reports whether text was copied from the screen of a prompt.
func (r Reader) IsTranscript(text string) bool {
	_, is := r.Transcript(text)
	return is
}

// IsResult reports whether text starts as a value that the console has shown.
func IsResult(text string) bool { return resultPattern().MatchString(text) }

// Transcript returns the inputs in text that was copied from the screen of a
// prompt, without the output between them. Valid code is never a transcript.
func (r Reader) Transcript(text string) (inputs []string, is bool) {
	start, found := r.firstPrompt(text)
	if !found {
		return nil, false
	}
	above := strings.TrimRight(text[:start], blanks)
	lines := strings.Split(text[start:], "\n")
	first := r.readScreenLine(lines[0])
	if above != "" && !r.startsTranscript(text, start, first) {
		return nil, false
	}
	// A selection often starts just after the first prompt.
	if above != "" && !IsResult(above) && (first.continues || r.isProgram(above)) {
		inputs = append(inputs, above)
	} else if first.continues {
		return nil, false
	}
	inputs = r.appendInputs(inputs, lines, first.indent)
	return slices.DeleteFunc(inputs, func(typed string) bool { return strings.Trim(typed, blanks) == "" || wasAbandoned(typed) }), true
}

func (r Reader) firstPrompt(text string) (offset int, found bool) {
	for line := range strings.SplitSeq(text, "\n") {
		if r.readScreenLine(line).prompted {
			return offset, true
		}
		offset += len(line) + 1
	}
	return 0, false
}

// startsTranscript tells a prompt below other lines from a ">" in a program,
// which may well have an error somewhere else.
func (r Reader) startsTranscript(text string, offset int, first screenLine) bool {
	if Parse(text).Command != "" {
		return false
	}
	problem := r.Dialect.CheckInput(text)
	if problem == nil || problem.Incomplete || problem.Line > 1+strings.Count(text[:offset], "\n") {
		return false
	}
	tokens := r.Dialect.Tokens(text[:offset])
	if len(tokens) > 0 && tokens[len(tokens)-1].Long && tokens[len(tokens)-1].Unfinished {
		return false
	}
	if first.continues {
		return r.isUnfinished(text[:offset])
	}
	return Parse(first.text).Command != "" || !r.isMalformed(first.text)
}

// appendInputs reads lines whose first prompts stand at the given indentation.
func (r Reader) appendInputs(inputs, lines []string, indent string) []string {
	var open []string // the lines of the input being read
	if len(inputs) > 0 {
		open, inputs = inputs, nil
	}
	quoted := map[string]bool{} // the lines of the inputs' strings, which look like prompts when printed
	end := func() {
		if open != nil {
			r.noteStrings(strings.Join(open, "\n"), quoted)
			inputs, open = append(inputs, strings.Join(open, "\n")), nil
		}
	}
	for _, text := range lines {
		line := r.readScreenLine(text)
		if len(open) == 1 || line.prompted && !line.continues {
			r.noteStrings(strings.Join(open, "\n"), quoted)
		}
		switch {
		case line.prompted && line.text != "" && quoted[strings.TrimSpace(text)]:
			end()
		case line.continues && open != nil:
			open = append(open, line.text)
		case line.prompted && !line.continues && line.indent == indent:
			end()
			open = []string{line.text}
		case open != nil && !wasAbandoned(open[len(open)-1]) && r.isUnfinished(strings.Join(open, "\n")):
			open = append(open, strings.TrimSuffix(text, "\r")) // nothing is printed before an input ends
		default:
			end()
		}
	}
	end()
	return inputs
}

func (r Reader) noteStrings(code string, lines map[string]bool) {
	for _, token := range r.Dialect.Tokens(code) {
		if token.Kind == syntax.String && !token.Unfinished {
			for line := range strings.Lines(token.StringValue(code)) {
				lines[strings.TrimSpace(line)] = true
			}
		}
	}
}

// wasAbandoned reports whether Ctrl-C ended an input, which then never ran.
func wasAbandoned(typed string) bool {
	return strings.HasSuffix(strings.TrimRight(typed, blanks), "^C")
}

func (r Reader) isProgram(text string) bool {
	_, problem := r.Dialect.Parse(text, func() {})
	return problem == nil
}

func (r Reader) isUnfinished(code string) bool {
	problem := r.Dialect.CheckInput(code)
	return problem != nil && problem.Incomplete
}

func (r Reader) isMalformed(code string) bool {
	problem := r.Dialect.CheckInput(code)
	return problem != nil && !problem.Incomplete
}
