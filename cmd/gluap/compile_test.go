//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func compileHome(t *testing.T) *home {
	h := newHome(t)
	h.write("a.lua", "#!/usr/bin/lua\nlocal word = 'a' function show(...) print(word, ...) end show(...)")
	h.write("b.lua", "for i = 1, 2 do show(i) end")
	h.write("bad.lua", "x = 1\nx = = 2")
	return h
}

func (h *home) compile(stdin string, args ...string) outcome {
	h.t.Helper()
	return h.run(stdin, append([]string{"--compile"}, args...)...)
}

func (h *home) mustCompile(args ...string) string {
	h.t.Helper()
	got := h.compile("", args...)
	if got.status != 0 || got.stderr != "" {
		h.t.Fatalf("%q: %+v", args, got)
	}
	return got.stdout
}

var addresses = regexp.MustCompile(`0x[0-9a-f]+`)

func TestCompileAgreesWithLuac(t *testing.T) {
	luac := testenv.Program(t, "luac5.1")
	ours, theirs := compileHome(t), compileHome(t)
	// Sizes that a table's instruction rounds, and a batch number that takes a word of its own.
	big := "return {" + strings.Repeat("1,", 26000) + "}, {" + strings.Repeat("x='\\0\\n\\200\"',", 600) + "}, -0.5 % ... ^ 2"
	for _, h := range []*home{ours, theirs} {
		h.write("big.lua", big)
		for _, name := range []string{"a", "b", "big"} {
			h.runProgram(luac, "", "-o", name+".luac", name+".lua")
		}
	}
	for _, line := range []string{
		"", "-l", "-p", "-s", "--", "-o", "-o -", "-x", "-ls a.lua", "a.lua -s", "missing.lua", ".", "bad.lua", "-p a.lua bad.lua",
		"-o missing/out a.lua", "-p a.lua", "a.luac", "-l", "-p", "-l -l -p a.luac b.luac", "-l -l big.luac", "-s -l -- a.luac b.luac", "-l -l",
		"-o - big.luac", "-s -o - -", "-o - - b.luac",
	} {
		args := strings.Fields(line)
		got, want := ours.compile(theirs.read("a.luac"), args...), theirs.runProgram(luac, theirs.read("a.luac"), args...)
		message := func(o outcome) string {
			first, _, _ := strings.Cut(o.stderr, "\n")
			_, first, _ = strings.Cut(first, ": ")
			return strings.Replace(first, "needs an argument", "needs argument", 1)
		}
		if got.status != want.status || message(got) != message(want) {
			t.Errorf("%s: got %d %q, want %d %q", line, got.status, message(got), want.status, message(want))
		}
		if got, want := addresses.ReplaceAllString(got.stdout, ""), addresses.ReplaceAllString(want.stdout, ""); got != want {
			t.Errorf("%s:\n got %.2000q\nwant %.2000q", line, got, want)
		}
	}
	if ours.read("luac.out") != theirs.read("luac.out") {
		t.Error("luac.out differs")
	}
}

func TestCompiledChunksRun(t *testing.T) {
	h := compileHome(t)
	h.write("jit.lua", `goto last; show("skipped") ::last:: (function(...) show("\x41", ...) end)(0x.8)`)
	h.mustCompile("a.lua")
	h.mustCompile("-s", "-o", "b.luac", "b.lua")
	h.mustCompile("--dialect=luajit", "-o", "all", "luac.out", "b.luac", "jit.lua")
	check := func(t *testing.T, program string) {
		for chunk, want := range map[string]string{"luac.out": "a\tx\n", "all": "a\na\t1\na\t2\na\tA\t0.5\n"} {
			if got := h.runProgram(program, "", chunk, "x"); got != (outcome{stdout: want}) {
				t.Errorf("%s: got %+v, want %q", chunk, got, want)
			}
		}
	}
	check(t, testenv.Gluap(t))
	t.Run("lua5.1", func(t *testing.T) { check(t, testenv.Program(t, "lua5.1")) })
}

func TestFailedCompileLeavesItsOutput(t *testing.T) {
	h := compileHome(t)
	h.write("luac.out", "old")
	h.write("long.lua", "return '"+strings.Repeat("x", 10000)+"'")
	h.write("closure", h.run("", "-e", "local x io.write(string.dump(function() return x end))").stdout)
	limited := func(output string) outcome {
		return h.runProgram("sh", "", "-c", `trap '' XFSZ; ulimit -f 1; exec "$0" --compile -o "$1" long.lua`, testenv.Gluap(t), output)
	}
	before, _ := os.ReadDir(h.dir)
	for want, got := range map[string]outcome{
		"bad.lua:2: unexpected symbol near '='":                                       h.compile("", "a.lua", "bad.lua"),
		"stdin: unexpected end in precompiled chunk":                                  h.compile("\x1bLua", "-"),
		"cannot combine (command line): it is a dumped function with upvalues":        h.compile("", "a.lua", "closure"),
		"cannot write luac.out: File too large":                                       limited("luac.out"),
		"cannot write new: File too large":                                            limited("new"),
		"unknown dialect 'x' (known: lua51, luajit)":                                  h.compile("", "--dialect", "x", "a.lua"),
		"'--compile' takes its own options, after it\nusage: gluap [options] [script": h.run("", "-p", "--compile", "a.lua"),
	} {
		if got.status != 1 || !strings.HasPrefix(got.stderr, "gluap: "+want) {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
	if after, _ := os.ReadDir(h.dir); h.read("luac.out") != "old" || len(after) != len(before) {
		t.Errorf("luac.out is %q, among %v", h.read("luac.out"), after)
	}
}

func TestCompileKeepsLinksAndModes(t *testing.T) {
	h := compileHome(t)
	h.write("program", strings.Repeat("old", 1000))
	target := filepath.Join(h.dir, "program")
	before, _ := os.Stat(target)
	if err := os.Symlink("program", filepath.Join(h.dir, "link")); err != nil {
		t.Fatal(err)
	}
	h.mustCompile("-o", "link", "a.lua")
	after, _ := os.Stat(target)
	if h.read("program") != h.mustCompile("-o", "/dev/stdout", "a.lua") || after.Mode() != before.Mode() {
		t.Errorf("the link's target has mode %v and holds %q", after.Mode(), h.read("program"))
	}
}

func TestCodeIsTheSameListing(t *testing.T) {
	h := compileHome(t)
	want := strings.TrimPrefix(addresses.ReplaceAllString(h.mustCompile("-l", "-p", "a.lua"), ""), "\n")
	got := h.run("t = {f = loadfile 'a.lua'}\n.code t.f\n.code print\n.code t\n.code\n", "-i")
	expectInOrder(t, addresses.ReplaceAllString(got.stdout, ""), want)
	expectInOrder(t, got.stderr, "print is written in Go", "t is a table, not a function", ".code FUNCTION")
}
