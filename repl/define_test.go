package repl_test

import (
	"os"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/repl"
)

func TestDefineReadsADefinitionFileAndWarns(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("api.lua", []byte("---@meta\n---Orders a caf\xe9.\nfunction order(size) end"), 0o600); err != nil {
		t.Fatal(err)
	}
	onBothStates(t, func(t *testing.T, L *lua.LState) {
		screen := converse(t, L, repl.Options{}, `require("prompt").define("api.lua")`, "?order", "order")
		expectInOrder(t, screen, "warning: api.lua: line 2 is not UTF-8", "order(size)", "Orders a café.", "= nil")
	})
}
