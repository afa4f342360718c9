package lpeg

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// maxPrinted is the length at which the text of a pattern is cut short.
const maxPrinted = 300

// A precedence is that of one of Lua's operators.
type precedence int

const (
	additive precedence = iota
	multiplicative
	prefix
	power
	primary
)

// toString gives a pattern as the expression that would make it. Programs key
// caches by this text, so an address stands for whatever it cannot spell out.
func toString(L *lua.LState) int {
	var p printer
	root := patternArgument(L, 1)
	p.pattern(root, additive)
	text := p.String()
	if p.isFull() {
		text = fmt.Sprintf("%s... (%p)", text[:maxPrinted], root)
	}
	return arg.Return(L, lua.LString("pattern: "+text))
}

type printer struct{ strings.Builder }

func (p *printer) isFull() bool { return p.Len() > maxPrinted }

func (p *printer) printf(format string, args ...any) {
	if !p.isFull() {
		fmt.Fprintf(p, format, args...)
	}
}

func precedenceOf(n *node) precedence {
	switch n.kind {
	case choice:
		return additive
	case sequence:
		if isDifference(n) {
			return additive
		}
		return multiplicative
	case oneOf:
		if terms, _ := setExpression(n.head.first); len(terms) > 1 {
			return additive
		}
	case functionCapture, queryCapture, stringCapture, numberedCapture, accumulatorCapture:
		return multiplicative
	case lookAhead, negation:
		return prefix
	case atLeast, atMost:
		return power
	}
	return primary
}

func isDifference(n *node) bool { return len(n.items) == 2 && n.items[0].kind == negation }

// pattern prints n, in parentheses if it binds less tightly than its place needs.
func (p *printer) pattern(n *node, needed precedence) {
	if p.isFull() {
		return
	}
	if precedenceOf(n) < needed {
		p.printf("(")
		defer p.printf(")")
	}
	switch n.kind {
	case success, failure:
		p.printf("P(%t)", n.kind == success)
	case oneOf:
		p.printf("%s", strings.Join(setExpression(n.head.first)))
	case literal:
		p.printf("P%s", quote(n.text))
	case anyBytes:
		p.printf("P(%d)", n.n)
	case codePoint:
		p.printf("utfR(0x%X, 0x%X)", n.n, n.last)
	case sequence:
		if isDifference(n) {
			p.chain([]*node{n.items[1], n.items[0].body()}, " - ", additive)
		} else {
			p.chain(n.items, " * ", multiplicative)
		}
	case choice:
		p.chain(n.items, " + ", additive)
	case atLeast:
		p.postfix(n, primary, "^"+strconv.Itoa(n.n))
	case atMost:
		p.postfix(n, primary, "^"+strconv.Itoa(-n.n))
	case lookAhead:
		p.printf("#")
		p.pattern(n.body(), power)
	case negation:
		p.printf("-")
		p.pattern(n.body(), power)
	case lookBehind:
		p.call("B", n)
	case reference:
		p.printf("V%s", argumentsText(n.value))
	case grammar:
		p.grammar(n.rules)
	default:
		p.capture(n)
	}
}

func (p *printer) capture(n *node) {
	switch n.kind {
	case simpleCapture:
		p.call("C", n)
	case groupCapture:
		p.call("Cg", n)
	case tableCapture:
		p.call("Ct", n)
	case substitution:
		p.call("Cs", n)
	case foldCapture:
		p.call("Cf", n)
	case matchTimeCapture:
		p.call("Cmt", n)
	case accumulatorCapture:
		p.postfix(n, multiplicative, " % "+valueText(n.value))
	case functionCapture, queryCapture:
		p.postfix(n, multiplicative, " / "+valueText(n.value))
	case stringCapture:
		p.postfix(n, multiplicative, " / "+quote(n.text))
	case numberedCapture:
		p.postfix(n, multiplicative, " / "+strconv.Itoa(n.n))
	case constantCapture:
		p.printf("Cc%s", argumentsText(n.values...))
	case positionCapture:
		p.printf("Cp()")
	case argumentCapture:
		p.printf("Carg(%d)", n.n)
	case backCapture:
		p.printf("Cb%s", argumentsText(n.value))
	}
}

func (p *printer) chain(items []*node, operator string, level precedence) {
	p.pattern(items[0], level)
	for _, item := range items[1:] {
		p.printf("%s", operator)
		p.pattern(item, level+1)
	}
}

func (p *printer) postfix(n *node, needed precedence, rest string) {
	p.pattern(n.body(), needed)
	p.printf("%s", rest)
}

// call prints a function of n's body and, if it has one, of its value.
func (p *printer) call(name string, n *node) {
	p.printf("%s(", name)
	if p.pattern(n.body(), additive); n.value != nil {
		p.printf(", %s", valueText(n.value))
	}
	p.printf(")")
}

func (p *printer) grammar(rules []*rule) {
	p.printf("P{ ")
	isNamed := rules[0].name != lua.LNumber(1)
	if isNamed {
		p.printf("%s", valueText(rules[0].name))
	}
	for i, r := range rules {
		if name, _ := r.name.(lua.LString); syntax.IsName(string(name)) {
			p.printf(", %s = ", name)
		} else if i > 0 || isNamed {
			p.printf(", [%s] = ", valueText(r.name))
		}
		p.pattern(r.source, additive)
	}
	p.printf(" }")
}

func setExpression(members byteSet) (terms []string, operator string) {
	if others := members.complement(); others.isEmpty() {
		return []string{"P(1)"}, ""
	} else if others.count() < members.count() {
		return append([]string{"1"}, setTerms(others)...), " - "
	}
	return setTerms(members), " + "
}

// setTerms uses R for runs of four bytes or more, and S for the rest.
func setTerms(members byteSet) (terms []string) {
	var ranges []lua.LValue
	var loose []byte
	for rest := slices.Collect(members.members()); len(rest) > 0; {
		run := 1
		for run < len(rest) && rest[run] == rest[run-1]+1 {
			run++
		}
		if run >= 4 {
			ranges = append(ranges, lua.LString([]byte{rest[0], rest[run-1]}))
		} else {
			loose = append(loose, rest[:run]...)
		}
		rest = rest[run:]
	}
	if len(ranges) > 0 {
		terms = append(terms, "R"+argumentsText(ranges...))
	}
	if len(loose) == 1 {
		terms = append(terms, "P"+quote(string(loose)))
	} else if len(loose) > 0 || len(terms) == 0 {
		terms = append(terms, "S"+quote(string(loose)))
	}
	return terms
}

func argumentsText(values ...lua.LValue) string {
	if text, ok := values[0].(lua.LString); ok && len(values) == 1 {
		return quote(string(text))
	}
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = valueText(value)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func valueText(value lua.LValue) string {
	switch value := value.(type) {
	case lua.LString:
		return quote(string(value))
	case lua.LNumber:
		text := number.Format(float64(value))
		if read, err := strconv.ParseFloat(text, 64); err == nil && read != float64(value) && !math.IsNaN(read) {
			return strconv.FormatFloat(float64(value), 'g', -1, 64)
		}
		return text
	case lua.LBool, *lua.LNilType:
		return value.String()
	}
	return "<" + value.String() + ">"
}

// quote writes a Lua string in ASCII, since patterns work on bytes.
func quote(text string) string {
	const special, letters = "\"\\\n\r\t", `"\nrt`
	quoted := []byte{'"'}
	for _, c := range []byte(text[:min(len(text), maxPrinted)]) {
		if i := strings.IndexByte(special, c); i >= 0 {
			quoted = append(quoted, '\\', letters[i])
		} else if c < ' ' || c > '~' {
			quoted = fmt.Appendf(quoted, `\%03d`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(append(quoted, '"'))
}
