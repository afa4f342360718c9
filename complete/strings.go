package complete

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A stringEntry is a candidate for the contents of a string.
type stringEntry struct {
	value, label, detail string
	whole                bool // nothing would follow, so the string can be closed
}

// fileNames completes a path.
func (c *completer) fileNames() Result {
	if c.NoFileNames || c.NoFileAccess {
		return Result{}
	}
	folder, word := filepath.Split(c.site.Word)
	// Lua does not understand "~", so it is written out.
	if rest, ok := strings.CutPrefix(folder, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			folder = filepath.ToSlash(home) + "/" + rest
		}
	}
	files, _ := os.ReadDir(folder + ".") // what cannot be listed offers nothing
	p := pool{anyCase: c.IgnoreCase, accept: func(name string) bool { return name[0] != '.' || strings.HasPrefix(word, ".") }}
	folders := map[string]bool{}
	for _, file := range files {
		p.names, folders[file.Name()] = append(p.names, file.Name()), file.IsDir()
		if file.Type()&os.ModeSymlink != 0 {
			target, err := os.Stat(folder + file.Name())
			folders[file.Name()] = err == nil && target.IsDir()
		}
	}
	if word == ".." {
		p.names, folders[word] = append(p.names, word), true
	}
	var entries []stringEntry
	for _, name := range p.match(word) {
		if folders[name] {
			entries = append(entries, stringEntry{value: folder + name + "/", label: name + "/", detail: "folder"})
		} else {
			entries = append(entries, stringEntry{value: folder + name, label: name, detail: "file", whole: true})
		}
	}
	return c.stringContents(entries)
}

// stringContents makes candidates that are right inside the cursor's string.
func (c *completer) stringContents(entries []stringEntry) Result {
	result := Result{Start: c.site.Start, End: c.offset}
	closing, closed := c.closingQuote()
	closer := strings.ReplaceAll(c.site.Quote, "[", "]")
	for _, entry := range entries {
		text := entry.value
		if len(closer) == 1 {
			text = string(display.AppendInside(nil, text, closer[0]))
		} else if display.Line(text) != text || strings.Index(text+closer, closer) < len(text) {
			continue // a long string has no escapes
		}
		if entry.whole && !closed {
			text += closer
		}
		result.Candidates = append(result.Candidates, Candidate{Text: text, Label: display.Line(entry.label), Detail: entry.detail})
	}
	if closed && slices.ContainsFunc(result.Candidates, func(candidate Candidate) bool {
		return strings.HasSuffix(candidate.Text, c.line[c.offset:closing])
	}) {
		result.End = closing
	}
	return result
}

// closingQuote returns where the cursor's string is closed, if it is. A quote
// that leaves another string unfinished is that one's opening instead.
func (c *completer) closingQuote() (offset int, closed bool) {
	start := c.site.Start - len(c.site.Quote)
	text := c.line[start:]
	lexer := syntax.NewLexer(text)
	own := lexer.Next()
	for token := own; token.Kind != syntax.EOF && token.Line <= own.EndLine; token = lexer.Next() {
		if token.Unfinished {
			return 0, false
		}
	}
	_, end := own.Body(text)
	return start + end, start+end >= c.offset
}
