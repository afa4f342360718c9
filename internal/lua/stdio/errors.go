package stdio

import (
	"errors"
	"syscall"

	lua "github.com/yuin/gopher-lua"
)

// Explain returns C's text and number for a system error, such as "No such
// file or directory" and 2. Any other error counts as an input/output error.
func Explain(err error) (text string, code int) {
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		_, code = explainErrno(syscall.EIO)
		return err.Error(), code
	}
	return explainErrno(errno)
}

// PushResult returns from a library function: true if err is nil, or else nil,
// the prefix with the error's text, and its number.
func PushResult(L *lua.LState, prefix string, err error) int {
	if err == nil {
		L.Push(lua.LTrue)
		return 1
	}
	text, code := Explain(err)
	L.Push(lua.LNil)
	L.Push(lua.LString(prefix + text))
	L.Push(lua.LNumber(code))
	return 3
}
