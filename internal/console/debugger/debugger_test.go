package debugger

import (
	"path/filepath"
	"testing"
)

func TestIsFile(t *testing.T) {
	absolute, _ := filepath.Abs("lib/m.lua")
	for file, want := range map[string]bool{
		"m.lua": true, "lib/m.lua": true, "./lib/m.lua": true, absolute: true,
		"ib/m.lua": false, ".lua": false, "other/m.lua": false,
	} {
		if got := IsFile("@./lib/m.lua", file); got != want {
			t.Errorf("%s: got %v", file, got)
		}
	}
}
