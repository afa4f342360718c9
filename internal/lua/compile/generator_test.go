package compile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// The generator writes random programs for testdata/driver.lua, which provides
// log, tick, pass, cut and object. Expressions are mostly of the type that their
// place needs, so that programs get somewhere before they fail.
//
// It stays clear of what Lua leaves open, the order of pairs and the length of a
// table with holes.

type valueType int

const (
	anyType valueType = iota
	numberType
	stringType
	tableType
	functionType
	objectType // has every metamethod
	typeCount
)

type variable struct {
	name string
	kind valueType
}

type generator struct {
	*rand.Rand
	scope  []variable
	names  int
	vararg bool // "..." is allowed here
	inLoop bool
	depth  int // of the statement or expression being written

	extension func() string // writes a statement of a dialect; may be nil
}

func newGenerator(seed uint64) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, 0)), vararg: true, scope: []variable{
		{"gn", numberType}, {"gs", stringType}, {"gt", tableType}, {"ga", anyType}, {"go", objectType},
	}}
}

func (g *generator) program() string { return g.layOut(g.statements()) }

// plainProgram breaks lines only between statements. Line hooks, and gopher-lua,
// may see the lines of a broken expression in another way than lua5.1.
func (g *generator) plainProgram() string { return g.statements() }

func (g *generator) statements() string {
	parts := []string{`gn, gs, gt, go = 3, "g", {1, 2, x = 5}, object(1)`}
	if g.IntN(10) == 0 { // more constants than an operand can name
		parts = append(parts, "do local _ = {"+g.list(240, 270, func() string { return g.newName() + "=1" })+"} end")
	}
	for range 4 {
		parts = append(parts, g.declaration())
	}
	for range 4 {
		parts = append(parts, g.expand("log(pcall(function(...) $B end, $L))"))
	}
	return strings.Join(append(parts, g.block()), "\n")
}

// layOut breaks lines at random, since errors must name the right one.
func (g *generator) layOut(source string) string {
	var text strings.Builder
	density := 2 + g.IntN(20)
	for _, token := range syntax.Tokens(source) {
		separator := " "
		if token.Kind != syntax.LeftParen && g.IntN(density) == 0 {
			separator = g.pick("\n", "\n", "\n", "\r\n", " --c\n", " --[[\n]] ")
		}
		text.WriteString(separator)
		text.WriteString(token.Text(source))
	}
	return text.String()
}

// mutate damages a program in a few places.
func (g *generator) mutate(source string) string {
	for range 1 + g.IntN(2) {
		tokens := syntax.Tokens(source)
		if len(tokens) == 0 {
			break
		}
		at, other := tokens[g.IntN(len(tokens))], tokens[g.IntN(len(tokens))].Text(source)
		junk := g.pick(`"`, `'`, `[[`, `]]`, `[=`, `--[==[`, `\`, `"\300"`, "\"a\\\n", "1e", "0x", ".", "..", "...",
			"~", "@", "\x01", " \x00", "\n(", "::", ";", "=", ",", "break", "return", "until", "[[ [[ ]]", `"a\0b"`)
		inside := at.Start + g.IntN(at.End-at.Start)
		before, after := source[:at.Start], source[at.End:]
		source = g.pick(before+after, before+other+after, before+other+" "+source[at.Start:],
			before+junk+" "+source[at.Start:], source[:inside]+junk+source[inside:], source[:inside])
	}
	return source
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) list(least, most int, item func() string) string {
	items := make([]string, least+g.IntN(most-least+1))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, ", ")
}

func (g *generator) newName() string {
	g.names++
	return fmt.Sprint("v", g.names)
}

// declare adds a variable, which now and then hides another of its type.
func (g *generator) declare(kind valueType) string {
	name := g.newName()
	if old := g.variable(kind); old != "" && g.IntN(6) == 0 {
		name = old
	}
	g.scope = append(g.scope, variable{name, kind})
	return name
}

func (g *generator) variable(kind valueType) string {
	start := g.IntN(len(g.scope))
	for i := range g.scope {
		if v := g.scope[(start+i)%len(g.scope)]; v.kind == kind {
			return v.name
		}
	}
	return ""
}

// expand fills the holes of one of the templates, from left to right. $a, $n, $s,
// $t, $f and $o are expressions of each type, and capitals are as below.
func (g *generator) expand(templates ...string) string {
	pieces := strings.Split(g.pick(templates...), "$")
	for i, piece := range pieces[1:] {
		var text string
		switch hole := piece[0]; hole {
		case 'B':
			text = g.function()
		case 'S':
			text = g.block()
		case 'L':
			text = g.list(1, 3, func() string { return g.expression(anyType) })
		case 'K':
			text = g.pick("x", "y", "z")
		case 'C':
			text = g.pick("==", "~=", "<", "<=", ">", ">=")
		case 'T', 'F', 'O':
			text = g.prefix(valueType(strings.IndexByte("ANSTFO", hole)))
		default:
			text = g.expression(valueType(strings.IndexByte("anstfo", hole)))
		}
		pieces[i+1] = text + piece[1:]
	}
	return strings.Join(pieces, "")
}

// prefix returns an expression that can be indexed or called.
func (g *generator) prefix(kind valueType) string {
	e := g.expression(kind)
	if syntax.IsName(e) {
		return e
	}
	return "(" + e + ")"
}

func (g *generator) expression(kind valueType) string {
	g.depth++
	defer func() { g.depth-- }()
	if g.IntN(150) == 0 || kind == anyType && g.IntN(2) == 0 {
		kind = valueType(g.IntN(int(typeCount)))
	}
	if g.IntN(7) < g.depth {
		return g.leaf(kind)
	}
	switch kind {
	case numberType:
		return g.expand("$n + $n", "$n - $n", "$n * $n", "$n / $n", "$n % $n", "($n) ^ 2", "2 ^ ($n % 5)",
			"- $n", "#($s)", "#{$n, $s}", "($a and $n or $n)", "(pass($n, $a))", "$O + $n", "$n % $O", "(-$O)",
			`"010" + $n`, `($n - " 0x10 ")`, `("1e1" * "02")`, "select('#', $L)", "($O ^ $O)")
	case stringType:
		return g.expand("($s .. $s)", "($n .. $s .. $n)", "(($s .. $n) .. ($n .. $s))", "($s):upper()", "type($a)",
			"($a and $s or $s)", "($s .. $O .. $s)", "($O .. $n .. $n)")
	case tableType:
		return g.constructor()
	case functionType:
		return g.closure()
	case objectType:
		return g.expand("object($n)", "($a and $o or $o)")
	}
	return g.expand("$a and $a", "$a or $a", "not $a", "($a)", "$a and $a or $a", "($a or $a) and $a", "not ($a and $a)",
		"($n $C $n)", "($s $C $s)", "($o $C $o)", "($a == $a)", "$n $C $n and $a", "$n $C $n or $a", "($n $C $n == $a)",
		"$T.$K", "$T[ $a ]", "$O.$K", "$O[ $n ]", "$F($L)", "$F()", "($F($L))", "$F{$L}", "$F'q'", "$O($L)", "$O:method($L)",
		"pass($L)", "pass()", "select(2, $a, $L)", "pcall($f, $L)", "log($L)")
}

func (g *generator) leaf(kind valueType) string {
	if name := g.variable(kind); name != "" && g.IntN(3) > 0 {
		return name
	}
	switch kind {
	case numberType:
		return g.pick("0", "1", "2", "3", "7", "0.1", "2.5", "1e15", "0xff", "(-4)", "1e100", "123456789.125")
	case stringType:
		return g.pick(`""`, `"a"`, `'b\n'`, `"10"`, `[[c]]`, `[=[]=]`, `"\65\0z"`)
	case tableType:
		return "{}"
	case functionType:
		return "pass"
	case objectType:
		return "go"
	}
	if g.vararg && g.IntN(2) == 0 {
		return g.pick("...", "(...)")
	}
	return g.pick("nil", "true", "false", "undefined")
}

func (g *generator) constructor() string {
	fields := g.list(0, 5, func() string {
		if g.extension != nil { // LuaJIT fills a table in another order, so no key may come twice
			return g.expand("$a", "$a", g.newName()+" = $a", "[ '"+g.newName()+"' .. $s ] = $a")
		}
		return g.expand("$a", "$a", "$K = $a", "$K = 1", "$K = nil", "[ $n ] = $a", "[ $s ] = $a")
	})
	if g.IntN(30) == 0 { // around the size of a batch
		fields = g.list(47, 53, func() string { return g.leaf(numberType) }) + ", " + fields
	}
	return "{" + fields + "}"
}

func (g *generator) closure() string { return "function" + g.parametersAndBody() }

func (g *generator) parametersAndBody() string {
	outer := *g
	parameters := g.list(0, 3, func() string { return g.declare(anyType) })
	body := "tick()"
	if g.vararg = g.IntN(3) == 0; g.vararg {
		parameters = strings.TrimPrefix(parameters+", ...", ", ")
		body = g.pick(body, body+" log(arg)")
	}
	g.inLoop = false
	body += " " + g.block()
	g.scope, g.vararg, g.inLoop = outer.scope, outer.vararg, outer.inLoop
	return "(" + parameters + ") " + body + " end"
}

// function returns the body of a function whose only parameter is "...".
func (g *generator) function() string {
	vararg, inLoop := g.vararg, g.inLoop
	g.vararg, g.inLoop = true, false
	defer func() { g.vararg, g.inLoop = vararg, inLoop }()
	return g.block()
}

func (g *generator) block() string {
	scope := g.scope
	g.depth++
	defer func() { g.scope, g.depth = scope, g.depth-1 }()
	var statements []string
	for range g.IntN(max(6-g.depth, 2)) {
		statements = append(statements, g.statement()+g.pick("", "", ";"))
	}
	if len(g.scope) > len(scope) {
		statements = append(statements, "log("+g.scope[len(g.scope)-1].name+")")
	}
	switch ending := g.IntN(12); {
	case ending == 0:
		statements = append(statements, g.expand("return", "return $L", "return $L", "return $F($L)"))
	case ending < 3 && g.inLoop:
		statements = append(statements, "break")
	}
	return "\n" + strings.Join(statements, "\n") + "\n"
}

func (g *generator) statement() string {
	if g.extension != nil && g.depth <= 4 && g.IntN(5) == 0 {
		return g.extension()
	}
	switch kind := g.IntN(12); {
	case kind < 2:
		return g.declaration()
	case kind < 5:
		return g.assignment()
	case kind < 7 || g.depth > 4:
		return g.expand("log($L)", "log($L)", "do $F($L) end", "do $O:method($L) end")
	case kind < 9:
		return g.loop()
	}
	return g.expand("if $a then $S end", "if $a then $S else $S end", "if $a then $S elseif $a then $S else $S end",
		"do $S end", "log(pcall(function(...) $B end, $L))", "if $a then error($a, "+g.pick("0", "1", "2")+") end",
		"log(xpcall(function(...) $B end, pass))", "for _, f in ipairs(saved) do log(f()) end",
		"do local co = coroutine.create(function(...) log(coroutine.yield($n)) $B end) "+
			"log(coroutine.resume(co, $L)) log(coroutine.resume(co, $L)) log(coroutine.status(co)) end")
}

func (g *generator) declaration() string {
	switch g.IntN(6) {
	case 0:
		name := g.newName()
		text := "local function " + name + g.parametersAndBody()
		g.scope = append(g.scope, variable{name, functionType})
		return text
	case 1:
		values := g.expand("", " = $L", " = $L")
		return "local " + g.list(1, 4, func() string { return g.declare(anyType) }) + values
	}
	kind := valueType(g.IntN(int(typeCount)))
	value := g.expression(kind)
	return "local " + g.declare(kind) + " = " + value
}

func (g *generator) assignment() string {
	var targets, values []string
	for range 1 + g.IntN(3) {
		kind := []valueType{anyType, anyType, numberType, stringType, tableType}[g.IntN(5)]
		target, value := g.variable(kind), g.expression(kind)
		if kind == stringType {
			value = "cut(" + value + ")"
		} else if kind == anyType && g.IntN(2) == 0 {
			target = g.pick(g.variable(tableType)+g.expand(".$K", "[ $n ]", "["+g.variable(numberType)+"]"), g.variable(objectType)+".k")
		}
		targets, values = append(targets, target), append(values, value)
	}
	switch g.IntN(5) {
	case 0:
		values = append(values, g.expression(anyType))
	case 1:
		targets = append(targets, g.variable(anyType))
	}
	return strings.Join(targets, ", ") + " = " + strings.Join(values, ", ") + " log(" + strings.Join(targets, ", ") + ")"
}

func (g *generator) loop() string {
	scope, inLoop := g.scope, g.inLoop
	defer func() { g.scope, g.inLoop = scope, inLoop }()
	name := g.newName()
	var head string
	tail, kind := "end", numberType
	switch g.IntN(4) {
	case 0:
		ranges := []string{" = 1, 3", " = $n % 3, 2", " = 3, 1, -1", ` = "1", "2", $n % 2 + 1`, " = 1, $n % 3"}
		if g.extension != nil { // only Lua 5.1 rounds the start by taking away a step and adding it
			ranges[1], ranges[3] = " = 0.5, 2", ` = "1", "2", 0.5`
		}
		head = "for " + name + g.expand(ranges...) + " do"
	case 1:
		head, kind = "for _, "+name+g.expand(" in ipairs{$L}", " in next, {$n, $s}", " in next, pass({$a}, nil)", " in $f, $L")+" do", anyType
	case 2:
		head = g.expand("do local i = 0 while i < 3 and ($a or i < 2) do i = i + 1 local " + name + " = i")
		tail = "end end"
	default:
		head = "do local i = 0 repeat i = i + 1 local " + name + " = i"
		tail = g.expand("until " + name + " > 2 or $a end")
	}
	g.scope, g.inLoop = append(slices.Clip(g.scope), variable{name, kind}), true
	keep := g.pick("", "saved[#saved % 4 + 1] = function() return "+name+" end")
	return strings.Join([]string{head, "tick()", keep, g.block(), tail}, " ")
}
