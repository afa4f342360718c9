package help

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/assist/api"
	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// A Signature is a hint, with the current argument at Text[MarkStart:MarkEnd].
// The mark is empty if the function takes no such argument.
type Signature struct {
	Text               string
	MarkStart, MarkEnd int
}

// maxAlternatives is how many other ways to call a function a hint spells out.
const maxAlternatives = 2

// Hint returns the signature of the call around a byte offset, if it is known.
func Hint(scope Scope, line string, offset int) Signature {
	offset = min(max(offset, 0), len(line))
	if !strings.Contains(line[:offset], "(") {
		return Signature{}
	}
	site := cursor.At(line, offset)
	if site.Call == nil || site.Call.End == 0 {
		return Signature{}
	}
	r := resolve.New(scope)
	callee := r.Resolve(site.Call.Object)
	lists, signatures := argumentLists(r, callee, site.Call.Object.Method)
	if len(lists) == 0 {
		return Signature{}
	}
	chosen := 0
	if len(lists) > 1 {
		chosen = firstThatTakes(lists, site.ArgumentCount(line))
	}
	name := title(r, callee, site.Call.Object, line)
	hint := Signature{Text: name + "(" + lists[chosen] + ")" + signatures[chosen].Suffix()}
	if span, ok := argumentAt(lists[chosen], len(site.Call.Arguments)); ok {
		hint.MarkStart, hint.MarkEnd = len(name)+1+span.Start, len(name)+1+span.End
	}
	for _, other := range lists[chosen+1 : min(chosen+1+maxAlternatives, len(lists))] {
		hint.Text += " or (" + other + ")"
	}
	return hint
}

// argumentLists returns what is left to type in each way of calling a value, and
// the signature of each.
func argumentLists(r *resolve.Resolver, callee resolve.Value, method bool) (lists []string, signatures []api.Signature) {
	fn, indirect := r.Callee(callee)
	implicit := 0
	if indirect {
		implicit++
	}
	if method {
		implicit++
	}
	signatures = r.AllSignatures(fn)
	for _, signature := range signatures {
		lists = append(lists, signature.Without(implicit))
	}
	return lists, signatures
}

// firstThatTakes finds a list with room for count arguments, or else the last.
func firstThatTakes(lists []string, count int) int {
	for i, list := range lists {
		if _, ok := argumentAt(list, count-1); ok || count == 1 {
			return i
		}
	}
	return len(lists) - 1
}

// argumentAt finds the argument at an index; "..." takes all from its own on.
func argumentAt(list string, index int) (api.Span, bool) {
	for i, span := range api.Spans(list) {
		if i == index || span.Variadic(list) {
			return span, true
		}
	}
	return api.Span{}, false
}

// title names the value of e: as the library does, or else as text spells it.
func title(r *resolve.Resolver, v resolve.Value, e *cursor.Expr, text string) string {
	const maxLength = 40
	name := r.LibraryName(v)
	if name == "" && v.Type != nil && v.Type == r.Catalog.Entry(v.Type.Name) && v.Type.Kind == api.Function {
		name = v.Type.Name
	}
	switch spelt := text[e.Start:e.End]; {
	case name != "" && e.Method:
		return strings.Replace(name, ".", ":", 1)
	case name != "":
		return strings.Replace(name, ":", ".", 1)
	case e.Kind == cursor.Index && e.Key.Kind == cursor.String && (len(spelt) > maxLength || strings.ContainsAny(spelt, "(\n")):
		return display.Line(e.Key.Text)
	default:
		return display.Truncate(display.Line(spelt), maxLength)
	}
}
