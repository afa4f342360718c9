//go:build unix

package termtest

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"github.com/charmbracelet/x/termios"
	"golang.org/x/sys/unix"
)

// control makes tty the controlling terminal of a new session for command.
func control(command *exec.Cmd, tty *os.File) {
	command.ExtraFiles = append(command.ExtraFiles, tty)
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 2 + len(command.ExtraFiles)}
}

// interruptible replaces file by one whose Close ends a blocked Read.
func interruptible(file *os.File) (*os.File, error) {
	defer file.Close()
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	err = unix.SetNonblock(fd, true)
	return os.NewFile(uintptr(fd), file.Name()), err
}

func hasInput(tty *os.File) bool {
	fds := []unix.PollFd{{Fd: int32(tty.Fd()), Events: unix.POLLIN}}
	_, err := unix.Poll(fds, 0)
	return err != nil || fds[0].Revents == unix.POLLIN
}

// announceResize does for this process what the kernel does for a terminal's own jobs.
func announceResize() error { return unix.Kill(os.Getpid(), unix.SIGWINCH) }

func (term *Terminal) termios() *unix.Termios {
	term.t.Helper()
	mode, err := termios.GetTermios(int(term.tty.Fd()))
	term.check(err)
	return mode
}

// Mode returns all the terminal's settings, for comparing with an earlier Mode.
func (term *Terminal) Mode() string { return fmt.Sprintf("%+v", *term.termios()) }

// Raw reports whether line editing, echo or the signal keys are switched off.
func (term *Terminal) Raw() bool {
	const normal = unix.ICANON | unix.ECHO | unix.ISIG
	return term.termios().Lflag&normal != normal
}
