package tty

import "os"

// OpenControlling opens the console that the process was started from, wherever
// its standard streams lead. It fails if there is none.
func OpenControlling() (in, out *os.File, err error) {
	// Changing a console's mode takes both kinds of access.
	if in, err = os.OpenFile("CONIN$", os.O_RDWR, 0); err != nil {
		return nil, nil, err
	}
	if out, err = os.OpenFile("CONOUT$", os.O_RDWR, 0); err != nil {
		in.Close()
		return nil, nil, err
	}
	return in, out, nil
}
