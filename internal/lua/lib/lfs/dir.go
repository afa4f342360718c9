package lfs

import (
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const directoryType = "directory metatable"

// A directory is read whole when it is opened, so that a loop which is left
// early holds no descriptor.
type directory struct {
	names  []string // those not yet returned
	closed bool
}

func dir(L *lua.LState) int {
	path := arg.String(L, 1)
	names, err := readNames(path)
	if err != nil {
		vm.Raise(L, "cannot open %s: %s", path, errorText(err))
	}
	object := L.NewUserData()
	object.Value, object.Metatable = &directory{names: names}, metatableOf(L, directoryType)
	return arg.Return(L, L.NewFunction(nextEntry), object)
}

// readNames lists a directory in the system's order.
func readNames(path string) ([]string, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|onlyDirectory, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	names, err := file.Readdirnames(0)
	return append([]string{".", ".."}, names...), err
}

func directoryArgument(L *lua.LState) *directory {
	if userdata := L.ToUserData(1); userdata != nil {
		if d, ok := userdata.Value.(*directory); ok {
			return d
		}
	}
	arg.TypeError(L, 1, directoryType)
	return nil
}

func nextEntry(L *lua.LState) int {
	d := directoryArgument(L)
	if d.closed {
		vm.ArgError(L, 1, "closed directory")
	}
	if len(d.names) == 0 {
		return closeDirectory(L)
	}
	name := d.names[0]
	d.names = d.names[1:]
	return arg.Return(L, lua.LString(name))
}

func closeDirectory(L *lua.LState) int {
	*directoryArgument(L) = directory{closed: true}
	return 0
}
