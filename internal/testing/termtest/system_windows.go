package termtest

import (
	"errors"
	"os"
	"os/exec"
)

// Open skips every test on Windows, so none of this is reached.

func control(*exec.Cmd, *os.File)              {}
func interruptible(*os.File) (*os.File, error) { return nil, errors.ErrUnsupported }
func hasInput(*os.File) bool                   { return false }
func announceResize() error                    { return errors.ErrUnsupported }

// Mode returns all the terminal's settings.
func (term *Terminal) Mode() string { return "" }

// Raw reports whether line editing, echo or the signal keys are switched off.
func (term *Terminal) Raw() bool { return false }
