package console

import (
	"slices"
	"strings"
)

// goStackOf shortens a dump of a panicking goroutine to its heading and the
// calls between Lua's and the panic. The rest is the interpreter and the console.
func goStackOf(dump string) string {
	lines := strings.Split(strings.TrimRight(dump, "\n"), "\n")
	end := slices.IndexFunc(lines, func(line string) bool {
		return strings.Contains(line, "/vm.(*thread).callGo(") || strings.Contains(line, ".callGFunction(")
	})
	// The first panic is the lowest; those above it only pass it on.
	for start := end - 1; start > 0; start-- {
		if strings.HasPrefix(lines[start], "panic(") {
			lines = append(lines[:1], lines[start:end]...)
			break
		}
	}
	return strings.Join(lines, "\n")
}
