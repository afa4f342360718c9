package input

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// promptPattern matches our prompts and lua's, with the indentation and the
	// sign as its groups.
	promptPattern = regexp.MustCompile(`^([ \t]*)(?:\[\d+\] +)?(>>|(?:debug|lua_debug)?>)(?:[ \x{a0}]|$)`)
	resultPattern = regexp.MustCompile(`^_\[\d+\] =`)
)

// A screenLine is a line of a transcript.
type screenLine struct {
	text      string // what follows the prompt
	indent    string // what precedes it
	prompted  bool
	continues bool // the prompt is ">>"
}

func readScreenLine(line string) screenLine {
	line = strings.TrimSuffix(line, "\r")
	match := promptPattern.FindStringSubmatch(line)
	if match == nil {
		return screenLine{text: line}
	}
	return screenLine{text: line[len(match[0]):], indent: match[1], prompted: true, continues: match[2] == ">>"}
}

// IsTranscript reports whether text was copied from the screen of a prompt.
func (r Reader) IsTranscript(text string) bool {
	_, is := r.Transcript(text)
	return is
}

// IsResult reports whether text starts as a value that the console has shown.
func IsResult(text string) bool { return resultPattern.MatchString(text) }

// Transcript returns the inputs in text that was copied from the screen of a
// prompt, without the output between them. Valid code is never a transcript.
func (r Reader) Transcript(text string) (inputs []string, is bool) {
	start, found := firstPrompt(text)
	if !found {
		return nil, false
	}
	above := strings.TrimRight(text[:start], blanks)
	lines := strings.Split(text[start:], "\n")
	first := readScreenLine(lines[0])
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

func firstPrompt(text string) (offset int, found bool) {
	if !strings.Contains(text, ">") {
		return 0, false
	}
	for line := range strings.SplitSeq(text, "\n") {
		if readScreenLine(line).prompted {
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
	end := func() {
		if open != nil {
			inputs, open = append(inputs, strings.Join(open, "\n")), nil
		}
	}
	for _, text := range lines {
		switch line := readScreenLine(text); {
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
