package lfs

import (
	"io/fs"
	"os"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// details are the facts about a file that fs.FileInfo leaves to the system.
type details struct {
	device, inode, links, user, group, specialDevice uint64
	accessed, modified, changed, blocks, blockSize   int64
}

type attribute struct {
	name  string
	value lua.LValue
}

func attributesOf(info fs.FileInfo) [14]attribute {
	d := detailsOf(info)
	return [...]attribute{
		{"mode", lua.LString(kindOf(info.Mode()))},
		{"dev", lua.LNumber(d.device)},
		{"ino", lua.LNumber(d.inode)},
		{"nlink", lua.LNumber(d.links)},
		{"uid", lua.LNumber(d.user)},
		{"gid", lua.LNumber(d.group)},
		{"rdev", lua.LNumber(d.specialDevice)},
		{"access", lua.LNumber(d.accessed)},
		{"modification", lua.LNumber(d.modified)},
		{"change", lua.LNumber(d.changed)},
		{"size", lua.LNumber(info.Size())},
		{"permissions", lua.LString(info.Mode().Perm().String()[1:])},
		{"blocks", lua.LNumber(d.blocks)},
		{"blksize", lua.LNumber(d.blockSize)},
	}
}

func kindOf(mode fs.FileMode) string {
	switch mode.Type() {
	case 0:
		return "file"
	case fs.ModeDir:
		return "directory"
	case fs.ModeSymlink:
		return "link"
	case fs.ModeSocket:
		return "socket"
	case fs.ModeNamedPipe:
		return "named pipe"
	case fs.ModeDevice | fs.ModeCharDevice:
		return "char device"
	case fs.ModeDevice:
		return "block device"
	}
	return "other"
}

func attributes(L *lua.LState) int { return pushAttributes(L, os.Stat) }

func symlinkattributes(L *lua.LState) int {
	target, err := os.Readlink(arg.String(L, 1))
	if L.Get(2) == lua.LString("target") {
		if err != nil {
			return stdio.PushResult(L, "could not obtain link target: ", err)
		}
		return arg.Return(L, lua.LString(target))
	}
	count := pushAttributes(L, os.Lstat)
	if t := L.ToTable(-1); t != nil && err == nil {
		vm.SetIndex(L, t, lua.LString("target"), lua.LString(target))
	}
	return count
}

// pushAttributes returns the attribute that argument 2 names, or else all of
// them, in that argument if it is a table.
func pushAttributes(L *lua.LState, stat func(string) (fs.FileInfo, error)) int {
	path := arg.String(L, 1)
	info, err := stat(path)
	if err != nil {
		return stdio.PushResult(L, "cannot obtain information from file '"+path+"': ", err)
	}
	all := attributesOf(info)
	if name, ok := arg.ToString(L.Get(2)); ok {
		for _, a := range all {
			if a.name == name {
				return arg.Return(L, a.value)
			}
		}
		vm.Raise(L, "invalid attribute name '%s'", name)
	}
	t := L.ToTable(2)
	if t == nil {
		t = table.New(L, 0, len(all))
	}
	for _, a := range all {
		table.SetString(L, t, a.name, a.value)
	}
	return arg.Return(L, t)
}
