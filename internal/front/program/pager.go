package program

import (
	"cmp"
	"context"
	"errors"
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
func Page(ctx context.Context, text io.Reader, onTerminal bool, stdout, stderr io.Writer) error {
	pager := chosenPager()
	if pager == "" && onTerminal {
		if _, err := exec.LookPath("less"); err == nil {
			pager = "less"
		}
	}
	if pager == "" {
		_, err := io.Copy(stdout, text)
		return err
	}
	words := pager.command(nil)
	if runtime.GOOS == "windows" {
		words = []string{"cmd", "/c", string(pager)}
	}
	// Unless told otherwise, less should show colours and leave short texts on the
	// screen. Our option goes first, since one such as -P takes all that follows it.
	less := "LESS=-R " + cmp.Or(os.Getenv("LESS"), "-FX")
	err := run(ctx, fmt.Sprintf("pager %q", pager), words, []string{less}, Streams{text, stdout, stderr})
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil // it was closed while more text was awaited
	}
	return err
}
