package editor

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keymap"
)

var randomSeeds = flag.Int("seeds", 4, "how many runs of random keys to try")

func spareKey(number int) string { return fmt.Sprintf("\x1b[%d~", 300+number) }

// bindEveryCommand returns lines of an inputrc that give each command a spare key.
func bindEveryCommand() (lines string) {
	for i, name := range slices.Sorted(maps.Keys(commands())) {
		if !strings.HasSuffix(name, "-editing-mode") { // a run keeps its mode
			lines += fmt.Sprintf("\n%q: %s", spareKey(i), name)
		}
	}
	return lines
}

// randomKeys mixes every command with awkward text and arbitrary bytes.
func randomKeys(random *rand.Rand, count int) []string {
	choices := []string{"do ", "end", "f(", ")", "'", "[[", "a", "ab", " ", "世", "e\u0301", "\u0301", "👨‍👩‍👧", "🇫", "\xff", "\xe4",
		"İ", tab, tab, tab, esc, esc, "iw", "a(", `i"`, "\x1b[200~x\n\ty\x00\x1b[201~"}
	var bound []string
	for _, mode := range []inputrc.Keymap{inputrc.Emacs, inputrc.ViCommand} {
		for sequence, b := range keymap.New(mode, nil).All() {
			if b.Command != "digit-argument" || strings.ContainsAny(string(sequence), "2-") {
				bound = append(bound, string(sequence))
			}
		}
	}
	for i := range len(commands()) {
		bound = append(bound, spareKey(i))
	}
	picked := make([]string, count)
	for i := range picked {
		switch n := random.IntN(20); {
		case n == 0:
			picked[i] = string([]byte{byte(random.IntN(256))})
		case n < 9:
			picked[i] = choices[random.IntN(len(choices))]
		default:
			picked[i] = bound[random.IntN(len(bound))]
		}
	}
	return picked
}

func TestRandomKeys(t *testing.T) {
	for seed := range *randomSeeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			request := completing("abc=1", "abd", "a世界", "end", strings.Repeat("a", 90))
			request.History = []string{"do\n  f('é')\nend", "", "abc İ\xff", "a b"}
			request.Suggest = true
			request.Hint = func(_ context.Context, text string, cursor int) Hint {
				return Hint{Text: text, MarkStart: cursor - 2, MarkEnd: cursor + 2}
			}
			request.Help = func(_ context.Context, text string, _ int) string { return fmt.Sprintf("%q", text) }
			r := newRig(t, 30, 8, "set editing-mode "+[]string{"emacs", "vi"}[seed%2]+bindEveryCommand()).read(request)
			carryOn := func() bool {
				if len(r.outcomes) == 0 {
					return false
				}
				o := r.outcome()
				if o.fault != nil {
					t.Fatalf("panic: %v", o.fault)
				}
				if strings.Contains(o.text, "THE END") {
					return true
				}
				r.read(request)
				return false
			}
			var writers sync.WaitGroup
			for batch := range slices.Chunk(randomKeys(random, 1500), 3) {
				r.Send(strings.Join(batch, ""))
				r.WaitUntil("the keys to be read", func() bool { carryOn(); return !r.Unread() })
				if random.IntN(20) == 0 {
					r.Resize(1+random.IntN(40), 1+random.IntN(10))
					output := []string{"out\n", "put"}[random.IntN(2)]
					writers.Go(func() { fmt.Fprint(r.editor, output) })
				}
			}
			r.WaitUntil("the editor to answer", func() bool {
				if !r.Unread() {
					r.Send(ctrl('C') + "'THE END'\r")
				}
				return carryOn()
			})
			r.Send(ctrl('Q')) // a Ctrl-S between two reads stops the terminal's output
			writers.Wait()
		})
	}
}
