package tty

import (
	"os"
	"runtime"
)

// IsDumb reports whether TERM promises no escape sequences. Consoles on Windows
// set no TERM, and are asked by [Open].
func IsDumb() bool {
	name := os.Getenv("TERM")
	return name == "dumb" || name == "unknown" || name == "" && runtime.GOOS != "windows"
}
