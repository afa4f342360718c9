package stdio

import (
	"cmp"
	"os"
	"os/exec"
	"syscall"
	"time"
)

func shellCommand(command string) *exec.Cmd {
	shell := cmp.Or(os.Getenv("COMSPEC"), "cmd.exe")
	cmd := exec.Command(shell)
	// cmd.exe does not undo the quoting that Go gives to arguments.
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(shell) + " /c " + command}
	return cmd
}

func waitStatus(state *os.ProcessState) int { return state.ExitCode() }

// readable does not wait: Ctrl-C itself ends a read from the console.
func readable(*os.File, time.Duration) bool { return true }

// tryWrite leaves the writing to File.Write: there is no SIGPIPE to get ahead of.
func tryWrite(*os.File, []byte) (n int, broken bool) { return 0, false }
