package input

import (
	"slices"

	"github.com/gluap-lua/gluap/internal/assist/highlight"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/theme"
)

// Language returns what a terminal needs to know of the text typed at a prompt.
func Language(prompt front.Prompt) front.Language {
	// A client reads the dialect of a later host as Lua 5.1.
	dialect, _ := syntax.ParseDialect(prompt.Dialect)
	r := Reader{Dialect: dialect, Prompts: [2]string{prompt.First, prompt.Continuation}}
	return front.Language{
		Comment:   "--",
		Finished:  func(typed string) bool { return r.Finished(typed, prompt.CodeCommands) },
		Malformed: func(typed string) bool { return r.isMalformed(Parse(typed).Text) },
		Gather:    r.IsTranscript,
		Spans:     func(typed string, cursor int) []front.Span { return r.spans(typed, cursor, prompt) },
		Depth:     highlight.Indent,
	}
}

// spans colours code, or a command's name and, if that is Lua, its argument.
func (r Reader) spans(typed string, cursor int, prompt front.Prompt) []front.Span {
	var spans []front.Span
	input := Parse(typed)
	if input.Command != "" {
		if sgr := prompt.Palette.SGR(theme.Keyword); sgr != "" {
			spans = append(spans, front.Span{End: input.Offset, SGR: sgr})
		}
		if !slices.Contains(prompt.CodeCommands, input.Command) {
			return spans
		}
	}
	for _, span := range highlight.Spans(r.Dialect, input.Text, cursor-input.Offset, prompt.Palette) {
		spans = append(spans, front.Span{Start: input.Offset + span.Start, End: input.Offset + span.End, SGR: span.SGR})
	}
	return spans
}
