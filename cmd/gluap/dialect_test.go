//go:build unix

package main

import (
	"net"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

func TestChoosingTheDialect(t *testing.T) {
	const plain, extended = "x41\n", "A\n"
	for _, c := range []struct{ variable, options, want string }{
		{"", "", plain},
		{"", "--dialect=luajit", extended},
		{"", "--dialect LuaJIT -E", extended},
		{"luajit", "", extended},
		{"luajit", "-E", plain},
		{"luajit", "--dialect=lua51", plain},
		{"wrong", "--dialect=luajit", extended},
		{"wrong", "-E", plain},
		{"wrong", "", "gluap: GLUAP_DIALECT: unknown dialect 'wrong' (known: lua51, luajit)\n"},
		{"", "--dialect=5.4", "gluap: unknown dialect '5.4' (known: lua51, luajit)\n"},
		{"", "--dialect=", "gluap: '--dialect' needs an argument\n"},
		{"", "--dialect=luajit --attach socket", "gluap: '--attach' takes no --dialect"},
		{"luajit", "-v", "A\nLua 5.1.5 (gluap "},
	} {
		got := newHome(t, "GLUAP_DIALECT="+c.variable).run("", append(strings.Fields(c.options), "-e", `print "\x41"`)...)
		if !strings.HasPrefix(got.stdout+got.stderr, c.want) || (got.status != 0) != strings.HasPrefix(c.want, "gluap:") {
			t.Errorf("%q %s: got %+v, want %q", c.variable, c.options, got, c.want)
		}
	}
}

func TestAskingForJITSaysSo(t *testing.T) {
	h := newHome(t)
	expectInOrder(t, h.run("", "--dialect=luajit", "-e", "jit.off()").stderr, "global 'jit'", "gluap has no jit")
	if got := h.run("", "-e", "jit.off()").stderr; strings.Contains(got, "gluap has no") {
		t.Errorf("plain gluap wrote a hint to a pipe: %s", got)
	}
}

func TestCheckFollowsTheDialect(t *testing.T) {
	h := newHome(t)
	h.write("jit.lua", "x = 0x.8")
	h.write("plain.lua", `x = "\q"`)
	for dialect, want := range map[string]string{
		"lua51":  "jit.lua:1: malformed number near '0x'\n",
		"luajit": "plain.lua:1: invalid escape sequence near '\"'\n",
	} {
		if got := h.run("", "--check", "--dialect="+dialect, "jit.lua", "plain.lua"); got != (outcome{"", want, 1}) {
			t.Errorf("%s: got %+v", dialect, got)
		}
	}
}

func TestCommandLinesOfLuaJIT(t *testing.T) {
	const finalizer = "p = newproxy(true) getmetatable(p).__gc = function() print 'closed' end "
	check := func(t *testing.T, program string) {
		h := newHome(t, "GLUAP_DIALECT=luajit", "LUA_INIT=first = arg[1]")
		h.write("show.lua", "print(first, arg[0], ...)")
		for _, c := range []struct {
			args []string
			want outcome
		}{
			{[]string{"-e", "arg[2] = 'added'", "show.lua", "a"}, outcome{stdout: "a\tshow.lua\ta\tadded\n"}},
			{[]string{"-e", "print(arg[0], arg[-2])"}, outcome{stdout: "nil\t-e\n"}},
			{[]string{"-e", finalizer + "os.exit(true)"}, outcome{}},
			{[]string{"-e", finalizer + "os.exit(false, true)"}, outcome{stdout: "closed\n", status: 1}},
		} {
			if got := h.runProgram(program, "", c.args...); got != c.want {
				t.Errorf("%q: got %+v, want %+v", c.args, got, c.want)
			}
		}
	}
	check(t, testenv.Gluap(t))
	t.Run("luajit", func(t *testing.T) { check(t, testenv.Program(t, "luajit")) })
}

func typeLuaJIT(t *testing.T, term *termtest.Terminal) {
	term.Type("größe = 'one \\z\r")
	waitForPrompt(term, ">>")
	term.Type("two', 0x.8\r")
	waitForPrompt(term, ">")
	term.Type("grö\t, 0/0, -(0/0)\r")
	waitForPrompt(term, `_[1] = "one two"`, "_[2] = nan", "_[3] = nan", ">")
	term.Type("do got\t last; ::last:: end")
	term.WaitFor("> do goto last; ::last:: end")
	if term.StyleOf("goto") != term.StyleOf("do ") || term.StyleOf("goto") == (termtest.Style{}) {
		t.Error("goto is not coloured as a keyword")
	}
}

func TestThePromptFollowsTheDialect(t *testing.T) {
	term := newHome(t).prompt("--dialect=luajit")
	term.WaitFor(", luajit dialect)  Type .help")
	typeLuaJIT(t, term)
}

func TestAnAttachedClientFollowsTheHost(t *testing.T) {
	h := newHome(t, "GLUAP_DIALECT=lua51")
	t.Chdir(h.dir) // a socket's path must be short
	listener, err := net.Listen("unix", "host.sock")
	if err != nil {
		t.Fatal(err)
	}
	L := lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT})
	ended := make(chan error)
	go func() { ended <- repl.Serve(t.Context(), listener, L, repl.Options{}) }()
	t.Cleanup(func() { <-ended; L.Close() })
	typeLuaJIT(t, h.prompt("--attach", "host.sock"))
}
