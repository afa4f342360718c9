package lpeg

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	luacompile "github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// Each byte of a recipe picks a form, and the bytes after it fill in the form's @s.
var forms = []string{
	`P"a"`, `P"b"`, `P"ab"`, `S"ab"`, `S"bc"`, `P(1)`, `P(2)`, `P(-1)`, `P(true)`, `P(false)`, `utfR(0x61, 0xFF)`, `V(1)`, `V(2)`, `V(3)`,
	`Cp()`, `Cb"x"`, `Cc(1, 2)`,
	`(@ * @)`, `(1 * @)`, `(@ * @ * @)`, `(@ + @)`, `(@ + @ + @ + @)`, `(@ - @)`, `(1 - @)^0`, `(@)^0`, `(@)^2`, `(@)^-1`, `(@)^-2`, `(-@)`, `(#@)`, `B(@)`,
	`P{@, @, @}`, `C(@)`, `Cs(@)`, `Ct(@)`, `Cg(@)`, `Cg(@, "x")`, `Cf(@, pass)`, `Cmt(@, accept)`, `(@ % pass)`, `(@ / "%1%2")`, `(@ / 2)`, `(@ / pass)`,
}

func expression(recipe *[]byte) string {
	if len(*recipe) == 0 {
		return forms[0]
	}
	parts := strings.Split(forms[int((*recipe)[0])%len(forms)], "@")
	*recipe = (*recipe)[1:]
	for i := 1; i < len(parts); i++ {
		parts[i] = expression(recipe) + parts[i]
	}
	return strings.Join(parts, "")
}

// interpret matches by the definition of a parsing expression, with no short cuts.
func interpret(ctx context.Context, p *node, s string, at int) int {
	passIf := func(ok bool, end int) int {
		if ok && ctx.Err() == nil {
			return end
		}
		return noMatch
	}
	switch p.kind {
	case success, failure:
		return passIf(p.kind == success, at)
	case oneOf:
		return passIf(at < len(s) && slices.Contains(slices.Collect(p.head.first.members()), s[at]), at+1)
	case literal:
		return passIf(strings.HasPrefix(s[at:], p.text), at+len(p.text))
	case anyBytes:
		return passIf(at+p.n <= len(s), at+p.n)
	case codePoint:
		code, length := decodeCodePoint(s[at:])
		return passIf(length > 0 && p.n <= code && code <= p.last, at+length)
	case sequence:
		for i := 0; i < len(p.items) && at != noMatch; i++ {
			at = interpret(ctx, p.items[i], s, at)
		}
		return at
	case choice:
		end := noMatch
		for i := 0; i < len(p.items) && end == noMatch; i++ {
			end = interpret(ctx, p.items[i], s, at)
		}
		return end
	case atLeast, atMost:
		times := 0
		for ; p.kind == atLeast || times < p.n; times++ {
			end := interpret(ctx, p.body(), s, at)
			if end == noMatch {
				break
			}
			at = end
		}
		return passIf(p.kind == atMost || times >= p.n, at)
	case lookAhead, negation:
		return passIf((interpret(ctx, p.body(), s, at) == noMatch) == (p.kind == negation), at)
	case lookBehind:
		return passIf(at >= p.n && interpret(ctx, p.body(), s, at-p.n) == at, at)
	case ruleCall, grammar:
		return interpret(ctx, p.rule.body, s, at)
	}
	return interpret(ctx, p.body(), s, at)
}

// FuzzMatch holds the compiler and the machine against interpret. Captures and
// printing may give a Lua error, but never a panic.
func FuzzMatch(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		recipe := make([]byte, 20)
		for i := range recipe {
			recipe[i] = byte(random.IntN(len(forms)))
		}
		f.Add(recipe, "abaébcab"[random.IntN(8):])
	}
	L := vm.NewState(vm.Limits{})
	defer L.Close()
	L.Push(L.NewFunction(Load))
	vm.Invoke(L, 0, 1)
	module := L.Get(-1).(*lua.LTable)

	f.Fuzz(func(t *testing.T, recipe []byte, subject string) {
		recipe, subject = recipe[:min(len(recipe), 40)], subject[:min(len(subject), 12)]
		ctx, cancel := context.WithTimeout(t.Context(), time.Second) // some patterns take for ever
		defer cancel()
		source := "P{" + expression(&recipe) + ", " + expression(&recipe) + ", " + expression(&recipe) + "}"
		// call returns nil after a Lua error.
		call := func(code string, args ...lua.LValue) []lua.LValue {
			fn, err := luacompile.Load(L, code, "=fuzz")
			if err != nil {
				t.Fatal(err)
			}
			fn.Env = module
			results, failure := vm.Call(ctx, L, fn, args...)
			if failure != nil && failure.Cause != nil && !errors.Is(failure.Cause, context.DeadlineExceeded) {
				t.Fatalf("%s on %q: %v", source, subject, failure)
			}
			return results
		}
		made := call(`
			local function pass(...) return ... end
			local function accept(_, _, ...) return true, ... end
			return ` + source)
		if made == nil {
			return
		}
		call(`local p, subject, show = ... show(p) return p:match(subject)`, made[0], lua.LString(subject), L.NewFunction(toString))
		if end := call(`local p, subject = ... return (p / 0):match(subject) or 0`, made[0], lua.LString(subject)); end != nil {
			want := interpret(ctx, patternOf(made[0]).root, subject, 0) + 1
			if end[0] != lua.LNumber(want) && ctx.Err() == nil {
				t.Fatalf("%s on %q ends at %v, not %d", source, subject, end[0], want)
			}
		}
	})
}
