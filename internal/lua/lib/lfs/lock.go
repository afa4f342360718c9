package lfs

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/collector"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const lockType = "lock metatable"

// A lockMode is the letter by which lfs.lock asks for it.
type lockMode byte

const (
	shared    lockMode = 'r'
	exclusive lockMode = 'w'
	unlocked  lockMode = 'u'
)

func lock(L *lua.LState) int {
	file, mode := openFile(L, "lock"), arg.String(L, 2)
	if strings.IndexAny(mode, "rwu") != 0 {
		vm.Raise(L, "lock: invalid mode")
	}
	return changeLock(L, file, lockMode(mode[0]), 3)
}

func unlock(L *lua.LState) int { return changeLock(L, openFile(L, "unlock"), unlocked, 2) }

// changeLock takes a start and a length from argument n on. A length of 0
// reaches to the end of the file.
func changeLock(L *lua.LState, file *stdio.File, mode lockMode, n int) int {
	start, length := int64(arg.OptLong(L, n, 0)), int64(arg.OptLong(L, n+1, 0))
	if file.OS() == nil {
		return pushFailure(L, syscall.EBADF)
	}
	if err := lockRange(file.OS(), mode, start, length); err != nil {
		return pushFailure(L, err)
	}
	return arg.Return(L, lua.LTrue)
}

// lockDir makes a file that only one program can have made. The lock is a proxy,
// so that __gc frees one that is dropped; its environment holds the file's path.
func lockDir(L *lua.LState) int {
	path := arg.String(L, 1) + string(filepath.Separator) + "lockfile.lfs"
	held := collector.Of(L).NewProxy(L)
	if err := createLockFile(path); err != nil {
		return pushFailure(L, err)
	}
	held.Metatable, held.Env = metatableOf(L, lockType), table.New(L, 1, 0)
	table.SetInt(L, held.Env, 1, lua.LString(path))
	return arg.Return(L, held)
}

func freeLock(L *lua.LState) int {
	held := L.ToUserData(1)
	if held == nil || held.Metatable != metatableOf(L, lockType) {
		arg.TypeError(L, 1, lockType)
	}
	if path, ok := table.GetInt(held.Env, 1).(lua.LString); ok {
		table.SetInt(L, held.Env, 1, lua.LNil)
		_ = os.Remove(string(path)) // free has no result
	}
	return 0
}
