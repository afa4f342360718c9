package help_test

import (
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// suggestions runs failing code, and asks while its frames live and afterwards.
func (c *console) suggestions(source string) (live, afterwards string) {
	c.Helper()
	_, err := vm.CallWith(c.Context(), c.L, vm.Options{OnError: func(thread *lua.LState, value lua.LValue) {
		live = help.Suggest(c.Scope, value.String(), vm.Stack(thread))
	}}, c.input(source))
	if err == nil {
		c.Fatalf("%s did not fail", source)
	}
	return live, help.Suggest(c.Scope, err.Value.String(), err.Frames)
}

const account = `
	Account = {balance = 0} Account.__index = Account
	function Account:deposit(n) self.balance = self.balance + n end
	function Account:show() return string.rep(self.name, 2) end
	account = setmetatable({}, Account)
	util = {twice = function(n) return 2 * n end}
	s, total, item1, cat = "text", 1, {}, {}
	package.path = ""  package.preload["deep.inspect"] = print  package.preload.json = print`

func TestSuggestions(t *testing.T) {
	onBothStates(t, account, func(c *console) {
		for source, want := range map[string]string{
			`strnig.rep("x", 2)`:                "string",
			`pritn(1)`:                          "print",
			`Print(1)`:                          "print",
			`x = totl + 1`:                      "total",
			`string.fromat("x")`:                "format",
			"x = 1\nx = math\n  .flor(2)":       "floor",
			`s:uper()`:                          "upper",
			`("x"):upper():revrse()`:            "reverse",
			`account:depsit(1)`:                 "deposit",
			`x = account.balanse + 1`:           "balance",
			`local m = math m.flor(1)`:          "floor",
			`local counter = 1 x = conuter + 1`: "counter",
			`pairs(acount)`:                     "account",
			`math.floor(account.balanse)`:       "balance",
			`require "jsno"`:                    "json",
			`require "inspect"`:                 "deep.inspect",
			`account.deposit(5)`:                "account:deposit",
			`account.deposit()`:                 "account:deposit",
			`account.show("x")`:                 "account:show",
			`s.upper()`:                         "s:upper",
			`io.stdout.write("x")`:              "io.stdout:write",
			`math:floor(1)`:                     "math.floor",
			`util:twice(1)`:                     "util.twice",
			"local limit = 1\nlocal function f() return limti + 1 end f()": "limit",

			`nothing_like_it()`:                  "",
			`totl()`:                             "", // total cannot be called
			`item2.x = 1`:                        "",
			`car.x = 1`:                          "",
			`x = q.y`:                            "",
			`account:deposit()`:                  "",
			`Account.deposit(account)`:           "",
			`string.rep()`:                       "",
			`util.twice()`:                       "",
			`local strnig strnig.rep()`:          "",
			`require "nothing"`:                  "",
			`error("bad argument #0 to 'x'")`:    "",
			`(function(math) math.flor() end){}`: "",
		} {
			if want != "" {
				want = "did you mean '" + want + "'?"
			}
			if live, afterwards := c.suggestions(source); live != want || afterwards != want {
				c.Errorf("%s\n live: %q\n afterwards: %q\n want %q", source, live, afterwards, want)
			}
		}
		if got, _ := c.suggestions(`json.encode(1)`); got != `did you forget json = require "json"?` {
			c.Errorf("an unloaded module gave %q", got)
		}
		if got, _ := c.suggestions(`local function shout(text) return text:uper() end shout(s)`); got != "did you mean 'upper'?" {
			c.Errorf("a parameter gave %q", got)
		}
		c.run(`setmetatable(_G, {__index = function(_, n) error("variable '" .. n .. "' is not declared", 2) end})`)
		if got, _ := c.suggestions(`pritn(1)`); got != "did you mean 'print'?" {
			c.Errorf("strict globals gave %q", got)
		}
	})
}

func TestNearest(t *testing.T) {
	names := []string{"doc", "edit", "exit", "help", "history", "io", "load", "reload", "setmetatable", "getmetatable", "x"}
	for word, want := range map[string]string{
		"hlep": "help", "hel": "help", "helpp": "help", "HELP": "help", "dco": "doc", "ehlp": "help", "histroy": "history", "IO": "io",
		"setmetatabel": "setmetatable", "setmettabl": "setmetatable", "relod": "reload",
		"help": "", "dog": "", "yelp": "", "i": "", "X": "", "foo": "", "": "", "story": "",
	} {
		if got := help.Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
