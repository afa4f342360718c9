package bytecode_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/compile"
)

var programCount = flag.Int("programs", 500, "how many generated programs to compare the locals of")

// A scopeWriter writes a program of nested blocks, whose few names hide each
// other, and notes the locals in scope on each line that starts a statement.
type scopeWriter struct {
	*rand.Rand
	lines  []string
	scope  []string
	wanted map[int]string // by line
}

func (w *scopeWriter) name() string { return string(rune('a' + w.IntN(4))) }

// fill puts a name in the place of each $.
func (w *scopeWriter) fill(templates ...string) string {
	text := templates[w.IntN(len(templates))]
	for strings.Contains(text, "$") {
		text = strings.Replace(text, "$", w.name(), 1)
	}
	return text
}

func (w *scopeWriter) line(text string) {
	w.lines = append(w.lines, text)
	w.wanted[len(w.lines)] = strings.Join(w.scope, " ")
}

// block ends in a call: without the source, nothing tells on which side of an
// "end" a statement stands if it needs no register.
func (w *scopeWriter) block(depth int, declared ...string) {
	outer := w.scope
	w.scope = append(slices.Clip(outer), declared...)
	for range w.IntN(5) {
		w.statement(depth)
	}
	w.line(w.fill("f($)", "g.x = $"))
	w.scope = outer
}

func (w *scopeWriter) statement(depth int) {
	name, closing := w.name(), "end"
	switch kind := w.IntN(16); {
	case kind < 3:
		w.line("local " + name + w.fill("", " = 1", " = $", " = $ + $", " = f($)", " = {$}", " = $ or $", " = $ < $"))
		w.scope = append(w.scope, name)
		return
	case kind == 3:
		w.line("local " + name + ", e = " + w.fill("f()", "$, $", "1"))
		w.scope = append(w.scope, name, "e")
		return
	case kind == 4:
		value := w.fill("'inner'", "$", "f($)")
		w.line("do local " + name + " = " + value + " end")
		return
	case kind < 10 || depth > 3:
		w.line(w.fill("f($)", "$ = 1", "$ = $", "$ = $ + 1", "$ = $ .. $", "$.x = $", "$ = $.x", "$ = f($, $)", "$ = {}", "$:m()", "$ = $ and $", "h = function() return $ end"))
		return
	case kind == 10:
		w.lines = append(w.lines, "do")
		w.block(depth + 1)
	case kind == 11:
		w.line(w.fill("if $ then", "if $ < $ then", "if f($) and $ then"))
		if w.block(depth + 1); w.IntN(2) == 0 {
			w.lines = append(w.lines, "else")
			w.block(depth + 1)
		}
	case kind == 12:
		w.line(w.fill("while $ do", "while $ < f() do"))
		w.block(depth + 1)
	case kind == 13:
		w.line("for " + name + w.fill(" = 1, $ do", " = $, 1, -1 do"))
		w.block(depth+1, name)
	case kind == 14:
		w.line("for " + name + w.fill(", e in f($) do"))
		w.block(depth+1, name, "e")
	default:
		w.lines = append(w.lines, "repeat")
		w.block(depth + 1)
		closing = "until f()"
	}
	w.lines = append(w.lines, closing)
}

func TestBothCompilersGiveEachLineItsLocals(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	failures := 0
	for seed := range uint64(*programCount) {
		w := &scopeWriter{Rand: rand.New(rand.NewPCG(seed, 0)), wanted: map[int]string{}}
		w.block(0)
		source := strings.Join(w.lines, "\n")
		ours, err := compile.Load(L, source, "=test")
		stock, stockErr := L.LoadString(source)
		if err != nil || stockErr != nil {
			t.Fatal(err, stockErr)
		}
		for compiler, proto := range map[string]*lua.FunctionProto{"our": ours.Proto, "gopher-lua's": stock.Proto} {
			for line, want := range w.wanted {
				pc := slices.Index(proto.DbgSourcePositions, line)
				if pc < 0 {
					continue
				}
				got := slices.DeleteFunc(bytecode.ActiveLocals(proto, pc), func(name string) bool { return name[0] == '(' })
				if strings.Join(got, " ") != want {
					t.Errorf("seed %d, %s compiler, line %d: got %v, want [%s] in\n%s", seed, compiler, line, got, want, numbered(w.lines, line))
					if failures++; failures == 3 {
						t.FailNow()
					}
					break
				}
			}
		}
	}
}

// numbered returns the lines around one.
func numbered(lines []string, around int) (text string) {
	for i, line := range lines {
		if i >= around-7 && i < around+5 {
			text += fmt.Sprintf("%3d %s\n", i+1, line)
		}
	}
	return text
}
