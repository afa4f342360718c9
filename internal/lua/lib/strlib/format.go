package strlib

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

const (
	maxFlags    = 5
	maxDigits   = 2   // in a width or a precision
	longString  = 100 // from this length on, "%s" passes zero bytes through
	noPrecision = -1
)

// A directive is one conversion in a format, such as "%-8.3f".
type directive struct {
	left, plus, space, alternate, zeros bool // the flags "-+ #0"

	width, precision int
	verb             byte // zero if the format ends first
	tiesAway         bool // from zero, where C rounds them to even
}

func (lib *library) format(L *lua.LState) int {
	format, top := arg.String(L, 1), L.GetTop()
	buf := lib.Buffer()
	for n := 1; ; {
		percent := strings.IndexByte(format, '%')
		if percent < 0 {
			return arg.Return(L, lib.Finish(L, strbuf.Append(L, buf, format)))
		}
		buf, format = strbuf.Append(L, buf, format[:percent]), format[percent+1:]
		if strings.HasPrefix(format, "%") {
			buf, format = append(buf, '%'), format[1:]
			continue
		}
		if n++; n > top {
			vm.ArgError(L, n, "no value")
		}
		var d directive
		format = d.parse(L, format)
		if lib.luaJIT {
			buf = d.appendArgumentLuaJIT(L, buf, n)
		} else {
			buf = d.appendArgument(L, buf, n)
		}
	}
}

// parse reads the directive after a '%', and returns the rest of the format.
func (d *directive) parse(L *lua.LState, format string) string {
	for count := 1; format != "" && d.setFlag(format[0]); count++ {
		if count > maxFlags {
			vm.Raise(L, "invalid format (repeated flags)")
		}
		format = format[1:]
	}
	d.width, format = parseSize(L, format)
	d.precision = noPrecision
	if strings.HasPrefix(format, ".") {
		d.precision, format = parseSize(L, format[1:])
	}
	if format == "" {
		return ""
	}
	d.verb = format[0]
	return format[1:]
}

func (d *directive) setFlag(c byte) bool {
	switch c {
	case '-':
		d.left = true
	case '+':
		d.plus = true
	case ' ':
		d.space = true
	case '#':
		d.alternate = true
	case '0':
		d.zeros = true
	default:
		return false
	}
	return true
}

func parseSize(L *lua.LState, format string) (size int, rest string) {
	for count := 1; format != "" && '0' <= format[0] && format[0] <= '9'; count++ {
		if count > maxDigits {
			vm.Raise(L, "invalid format (width or precision too long)")
		}
		size, format = size*10+int(format[0]-'0'), format[1:]
	}
	return size, format
}

func (d *directive) appendArgument(L *lua.LState, buf []byte, n int) []byte {
	start := len(buf)
	switch d.verb {
	case 'd', 'i':
		return d.appendSigned(buf, number.Truncate(arg.Number(L, n)))
	case 'o', 'u', 'x', 'X':
		return d.appendUnsigned(buf, arg.Number(L, n))
	case 'e', 'E', 'f', 'g', 'G':
		return d.appendFloat(buf, arg.Number(L, n))
	case 'c':
		buf = d.pad(append(buf, characterCode(arg.Number(L, n))), start)
		return buf[:start+len(beforeZero(string(buf[start:])))]
	case 's':
		s := arg.String(L, n)
		if d.precision != noPrecision {
			s = beforeZero(s[:min(d.precision, len(s))])
		} else if len(s) < longString {
			s = beforeZero(s)
		}
		return d.pad(strbuf.Append(L, buf, s), start)
	case 'q':
		return appendQuoted(L, buf, arg.String(L, n))
	}
	vm.Raise(L, "invalid option '%%%s' to 'format'", beforeZero(string([]byte{d.verb})))
	return nil
}

// beforeZero returns what C sees of a string.
func beforeZero(s string) string {
	if end := strings.IndexByte(s, 0); end >= 0 {
		return s[:end]
	}
	return s
}

func appendQuoted(L *lua.LState, buf []byte, s string) []byte {
	buf = append(buf, '"')
	copied := 0
	for i := range len(s) {
		var escape string
		switch s[i] {
		case '"':
			escape = `\"`
		case '\\':
			escape = `\\`
		case '\n':
			escape = "\\\n"
		case '\r':
			escape = `\r`
		case 0:
			escape = `\000`
		default:
			continue
		}
		buf = strbuf.Append(L, strbuf.Append(L, buf, s[copied:i]), escape)
		copied = i + 1
	}
	return append(strbuf.Append(L, buf, s[copied:]), '"')
}
