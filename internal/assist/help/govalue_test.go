package help_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/testing/binding"
)

type Account struct {
	Owner  string
	PIN    int `lua:"-"`
	Parent *Account
}

func (*Account) Deposit(int, string) error { return nil }
func (*Account) Raw(*lua.LState) int       { return 0 }

func TestGoValues(t *testing.T) {
	onBothStates(t, "lazy = {__index = function() ran = true end}", func(c *console) {
		b := &binding.Binding{Capital: true}
		c.L.SetGlobal("a", b.Wrap(c.L, &Account{Owner: "Ada", Parent: &Account{}}))
		c.hints("a:Deposit(1, ", "a:Deposit(int, <string>) error")
		c.hints("a.Parent:Deposit(", "a.Parent:Deposit(<int>, string) error")
		c.hints("a:deposit(", "")
		c.documents("a", `
a: *help_test.Account

  Members:
    Deposit(int, string) error
    Owner                       "Ada"
    Parent                      <*help_test.Account>
    Raw(...)`)
		c.mentions("a:Deposit", "a:Deposit(int, string) error")

		c.L.SetGlobal("b", &lua.LUserData{Value: &Account{}, Metatable: c.L.GetGlobal("lazy")})
		c.hints("b:Deposit(", "")
		c.documents("b", "b: *help_test.Account")
		c.run("assert(not ran)")

		b.Asked = nil
		if notes := help.Remark(c.Scope, "a.Owner") + help.Remark(c.Scope, `a.Deposit(a, 1, "")`); notes != "" || b.Asked != nil {
			c.Errorf("remarking %q asked the binding for %q", notes, b.Asked)
		}

		c.NoGoValues, b.Asked = true, nil
		c.hints("a:Deposit(", "")
		if c.documents("a", "a: userdata"); b.Asked != nil {
			c.Errorf("the binding was asked for %q", b.Asked)
		}
	})
}
