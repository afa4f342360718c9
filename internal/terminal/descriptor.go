package terminal

import (
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal(stream any) bool {
	descriptor, ok := descriptorOf(stream)
	return ok && term.IsTerminal(int(descriptor))
}

func descriptorOf(stream any) (descriptor uintptr, ok bool) {
	switch stream := stream.(type) {
	case *os.File:
		// Fd would put the file in blocking mode, behind its owner's back.
		raw, err := stream.SyscallConn()
		ok = err == nil && raw.Control(func(fd uintptr) { descriptor = fd }) == nil
	case interface{ Fd() uintptr }:
		descriptor, ok = stream.Fd(), true
	}
	return descriptor, ok
}
