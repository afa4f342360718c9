package termtest

import (
	"os/exec"
	"slices"
	"testing"
)

func TestProgramIsSeenOnTheScreen(t *testing.T) {
	script := `echo one; echo two; printf '\033[1m世界\033[0m? '; read -r name; echo "hello $name"; stty size; exit 3`
	term := Start(t, exec.Command("sh", "-c", script), 30, 4)
	term.WaitForScreen("one", "two", "世界?")
	term.WaitForCursor(6, 2)
	if !term.StyleOf("界").Bold || term.StyleOf("?") != (Style{}) {
		t.Errorf("styles: %+v and %+v", term.StyleOf("界"), term.StyleOf("?"))
	}
	term.Resize(40, 4)
	term.Type("you" + Enter)
	if status := term.Wait(); status != 3 {
		t.Errorf("status %d, want 3", status)
	}
	term.WaitForEnd("hello you", "4 40")
	if got := term.Scrollback(); !slices.Equal(got, []string{"one", "two"}) {
		t.Errorf("scrollback %q", got)
	}
}

func TestModeFollowsTheProgram(t *testing.T) {
	term := Start(t, exec.Command("sh", "-c", "read -r x; stty raw; echo ready; cat"), 30, 4)
	before := term.Mode()
	if term.Raw() {
		t.Error("a new terminal is raw")
	}
	term.Send(Enter)
	term.WaitFor("ready")
	if !term.Raw() || term.Mode() == before {
		t.Error("raw mode went unseen")
	}
}
