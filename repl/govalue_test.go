package repl_test

import (
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/binding"
	"github.com/gluap-lua/gluap/repl"
)

type Wallet struct{ Coins int }

func (*Wallet) Add(int) error { return nil }

func TestOneSettingGovernsGoValues(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		b := &binding.Binding{Capital: true}
		L.SetGlobal("w", b.Wrap(L, &Wallet{3}))
		console := repl.New(L, repl.Options{NoGoValues: true})
		looks := func() string {
			text := evaluate(t, console, "?w").Output + evaluate(t, console, ".full w").Output + evaluate(t, console, "print(require('prompt').describe(w))").Output
			completion, _ := console.Complete(t.Context(), "w:A", 3)
			for _, candidate := range completion.Candidates {
				text += candidate.Detail
			}
			return text
		}
		if text := looks(); strings.Contains(text, "Wallet") || b.Asked != nil {
			t.Errorf("the binding was asked for %q, and the console showed:\n%s", b.Asked, text)
		}
		evaluate(t, console, "require('prompt').go_values = true")
		const printed = "<*repl_test.Wallet> { Coins = 3 }"
		expectInOrder(t, looks(), "Add(int) error", printed, printed, "function(int) error")
	})
}

func TestThePromptShowsAllDigitsAndSignatures(t *testing.T) {
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		screen := converse(t, L, repl.Options{}, "123456789012345, {2^53}, string.len")
		expectInOrder(t, screen, "= 123456789012345\n", "= { 9007199254740992 }", "= <function(s) builtin>")
	})
}
