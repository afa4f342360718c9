package stdio

import (
	"cmp"
	"crypto/rand"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

const (
	// HasTextMode reports whether this system's C tells text files from binary ones.
	HasTextMode = true

	interruptedStatus = 0xC000013A - 1<<32              // of a program that Ctrl-C has ended
	errFileInTheWay   = windows.ERROR_SHARING_VIOLATION // an error that closing a file may cure
)

// openFile refuses a directory, which Go would open for reading.
func openFile(path string, flags int) (*os.File, error) {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.Join(syscall.EISDIR, file.Close())
	}
	return file, nil
}

func createTemporary() (*os.File, error) {
	path := filepath.Join(os.TempDir(), "lua_"+rand.Text())
	return openFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE)
}

// remove avoids os.Remove, which also removes directories and read-only files.
func remove(path string) error { return windows.Unlink(path) }

// rename avoids os.Rename, which replaces an existing file.
func rename(from, to string) error {
	wideFrom, errFrom := windows.UTF16PtrFromString(from)
	wideTo, errTo := windows.UTF16PtrFromString(to)
	if err := cmp.Or(errFrom, errTo); err != nil {
		return err
	}
	return windows.MoveFileEx(wideFrom, wideTo, windows.MOVEFILE_COPY_ALLOWED)
}

func shellCommand(command string) *exec.Cmd {
	shell := cmp.Or(os.Getenv("COMSPEC"), "cmd.exe")
	cmd := exec.Command(shell)
	// cmd.exe does not undo the quoting that Go gives to arguments.
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(shell) + " /c " + command}
	return cmd
}

func waitStatus(state *os.ProcessState) int { return int(int32(state.ExitCode())) }

// readable does not wait: Ctrl-C itself ends a read from the console.
func readable(*os.File, time.Duration) bool { return true }

// tryWrite leaves the writing to File.Write: there is no SIGPIPE to get ahead of.
func tryWrite(*os.File, []byte) (n int, broken bool) { return 0, false }
