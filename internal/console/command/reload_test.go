package command

import (
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestMerge(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	L.SetGlobal("merge", L.NewFunction(func(L *lua.LState) int { merge(L, L.CheckTable(1), L.CheckTable(2)); return 0 }))
	err := L.DoString(`
		local function version(n)
			local M = {n, count = 0, inner = {}}
			M.__index, M.inner.owner = M, M
			function M.bump() M.count = M.count + n end
			return setmetatable(M, M)
		end
		local old = version(1)
		old.gone, old[2] = true, true
		merge(old, version(10))
		old.bump()
		assert(old.count == 10 and old[1] == 10)
		assert(rawget(old, "gone") == nil and rawget(old, 2) == nil)
		assert(old.__index == old and old.inner.owner == old and getmetatable(old) == old)`)
	if err != nil {
		t.Error(err)
	}
}
