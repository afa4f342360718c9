//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

var record = flag.Bool("record", false, "rewrite the README's screen with the program's")

func TestTheScreenInTheREADME(t *testing.T) {
	term := newHome(t).prompt()
	term.Submit(`local t = {10, 20, name = "x", ["with space"] = math.pi}`, "t.wi\t, t",
		"function t:shout()\rreturn strnig.upper(self.name)\rend", "t:s\t()")
	term.Type("t.name:upper():re\t")
	term.WaitFor("reverse")
	term.Sync()
	screen := strings.Join(term.Lines()[1:], "\n") + "\n"

	path := filepath.Join(testenv.Root(t), "README.md")
	readme, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	const opening, closing = "```text\n", "```"
	before, rest, _ := strings.Cut(string(readme), opening)
	shown, after, _ := strings.Cut(rest, closing)
	if !*record {
		term.WaitForEnd(strings.Split(strings.TrimSuffix(shown, "\n"), "\n")...)
	} else if err := os.WriteFile(path, []byte(before+opening+screen+closing+after), 0o644); err != nil {
		t.Fatal(err)
	}
}
