//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

var record = flag.Bool("record", false, "draw the README's picture anew from the program")

// window runs gluap in one of the picture's windows, without its banner.
func window(t *testing.T) *termtest.Terminal {
	term := termtest.Start(t, newHome(t, "INPUTRC="+os.DevNull).command(testenv.Gluap(t)), 50, 10)
	waitForPrompt(term, ">")
	term.Type(termtest.Ctrl('L'))
	term.WaitForScreen(">")
	return term
}

// It takes two windows, since the menu and a hint share the place under the input.
func TestThePictureInTheREADME(t *testing.T) {
	hint := window(t)
	hint.Submit("--- Pads text with dots.\rfunction pad(text, width)\rreturn text .. (\".\"):rep(width - #text)\rend",
		`pad("tea", 8), 2 ^ 10, nil`)
	hint.Type(`print(pad("coffee", 12`)
	hint.WaitForEnd(`> print(pad("coffee", 12`, "pad(text, width)")
	hint.WaitUntil("the second parameter's mark", func() bool { return hint.StyleOf("width").Underline })

	menu := window(t)
	menu.Submit(`local cup = { size = 0.25, hot = true }`, `cup.sugar = { "brown", cubes = 2 }`, "cup.stir = function(turns, speed) end", "cup.size * 4, not cup.hot")
	menu.Type("cup.s\t\t")
	menu.WaitUntil("a selection", func() bool { return menu.StyleOf("size").Reverse })

	path := filepath.Join(testenv.Root(t), "docs", "prompt.svg")
	if *record {
		hint.Sync()
		menu.Sync()
		if err := os.WriteFile(path, []byte(termtest.Picture(hint, menu)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	saved, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	hint.WaitUntil("both windows to look as docs/prompt.svg does; -record draws it anew", func() bool {
		return termtest.Picture(hint, menu) == string(saved)
	})
}
