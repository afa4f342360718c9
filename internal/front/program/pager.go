package program

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
)

func chosenPager() commandLine { return commandLine(strings.TrimSpace(os.Getenv("PAGER"))) }

// PagerShowsColor is true only of less: others show escape sequences as text.
func PagerShowsColor() bool { return cmp.Or(chosenPager(), "less").name() == "less" }

// Page shows text with $PAGER, or else with less on a terminal. With neither it
// just prints.
func Page(ctx context.Context, text string, onTerminal bool, stdout, stderr io.Writer) error {
	pager := chosenPager()
	if pager == "" && onTerminal {
		if _, err := exec.LookPath("less"); err == nil {
			pager = "less"
		}
	}
	if pager == "" {
		_, err := io.WriteString(stdout, text)
		return err
	}
	words := pager.command(nil)
	if runtime.GOOS == "windows" {
		words = []string{"cmd", "/c", string(pager)}
	}
	// Unless told otherwise, less should show colours and leave short texts on the
	// screen. Our option goes first, since one such as -P takes all that follows it.
	less := "LESS=-R " + cmp.Or(os.Getenv("LESS"), "-FX")
	return run(ctx, fmt.Sprintf("pager %q", pager), words, []string{less}, Streams{strings.NewReader(text), stdout, stderr})
}
