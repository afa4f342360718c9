package stdio

import (
	"bufio"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/internal/mirror"
)

// RedirectStockInput makes a file of gopher-lua's own io library read from in,
// until restore is called. It reports false for any other value.
func RedirectStockInput(value lua.LValue, in *bufio.Reader) (restore func(), ok bool) {
	file := mirror.FileOf(value)
	if file == nil {
		return nil, false
	}
	original := file.Reader
	file.Reader = in
	return func() { file.Reader = original }, true
}
