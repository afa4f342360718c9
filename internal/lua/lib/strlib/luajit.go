package strlib

import (
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/lib/strbuf"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/pattern"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions.
func AddLuaJIT(L *lua.LState) {
	lib := &library{patterns: map[string]*pattern.Pattern{}, classes: pattern.WithGraph, luaJIT: true}
	module := arg.Extend(L, "string", arg.Funcs{
		"dump":   dumpLuaJIT,
		"find":   lib.find,
		"format": lib.format,
		"gmatch": lib.gmatch,
		"gsub":   lib.gsub,
		"match":  lib.match,
		"rep":    repLuaJIT,
	})
	table.SetString(L, module, "gfind", table.GetString(module, "gmatch"))
}

// dumpLuaJIT strips the chunk if asked to.
func dumpLuaJIT(L *lua.LState) int { return dumpFunction(L, lua.LVAsBool(L.Get(2))) }

// repLuaJIT takes a separator.
func repLuaJIT(L *lua.LState) int {
	s, count, separator := arg.String(L, 1), arg.Number(L, 2), arg.OptString(L, 3, "")
	text := repeat(L, s+separator, count)
	return arg.Return(L, lua.LString(text[:max(len(text)-len(separator), 0)]))
}

func (d *directive) appendArgumentLuaJIT(L *lua.LState, buf []byte, n int) []byte {
	start := len(buf)
	switch d.verb {
	case 'a', 'A':
		return d.appendHexFloat(buf, number.WithoutNaNSign(arg.Number(L, n)))
	case 'e', 'E', 'f', 'F', 'g', 'G':
		d.tiesAway = true
		return d.appendFloat(buf, number.WithoutNaNSign(arg.Number(L, n)))
	case 'c':
		return d.pad(append(buf, characterCode(arg.Number(L, n))), start)
	case 's':
		s := textOf(L, L.Get(n))
		if d.precision != noPrecision {
			s = s[:min(d.precision, len(s))]
		}
		return d.pad(strbuf.Append(L, buf, s), start)
	case 'q':
		return appendReversible(L, buf, textOf(L, L.Get(n)))
	case 'p':
		return append(buf, address(L.Get(n))...)
	}
	return d.appendArgument(L, buf, n)
}

// textOf converts a value of any type.
func textOf(L *lua.LState, value lua.LValue) string {
	if s, ok := value.(lua.LString); ok {
		return string(s)
	}
	if method := table.Metafield(L, value, "__tostring"); method != lua.LNil {
		value = vm.Apply(L, method, value)
	}
	return arg.PlainText(L, value)
}

// appendReversible quotes s with no control character in it but line ends.
func appendReversible(L *lua.LState, buf []byte, s string) []byte {
	buf = append(buf, '"')
	copied := 0
	for i := range len(s) {
		c := s[i]
		if c >= ' ' && c != '\x7f' && c != '"' && c != '\\' {
			continue
		}
		buf, copied = strbuf.Append(L, buf, s[copied:i]), i+1
		switch {
		case c == '"', c == '\\', c == '\n':
			buf = strbuf.Append(L, buf, `\`+s[i:i+1])
		case i+1 < len(s) && '0' <= s[i+1] && s[i+1] <= '9':
			buf = strbuf.Append(L, buf, fmt.Sprintf(`\%03d`, c))
		default:
			buf = strbuf.Append(L, buf, `\`+strconv.Itoa(int(c)))
		}
	}
	return append(strbuf.Append(L, buf, s[copied:]), '"')
}

func address(value lua.LValue) string {
	switch value := value.(type) {
	case *lua.LNilType, lua.LBool, lua.LNumber:
		return "NULL"
	case lua.LString:
		// In LuaJIT equal strings are one object, so a hash stands for its address.
		hash := fnv.New64a()
		_, _ = io.WriteString(hash, string(value))
		return fmt.Sprintf("0x%012x", hash.Sum64()>>16)
	}
	return fmt.Sprintf("%p", value)
}

// appendHexFloat always normalizes to a leading 1, and rounds ties away from zero.
func (d *directive) appendHexFloat(buf []byte, x float64) []byte {
	if number.NonFinite(x) != "" {
		return d.appendFloat(buf, x)
	}
	const allDigits = 13
	fraction, exponent := math.Frexp(math.Abs(x))
	mantissa := uint64(fraction * (1 << 53))
	if x != 0 {
		exponent--
	}
	if 0 <= d.precision && d.precision < allDigits {
		mantissa += 1 << (4*(allDigits-d.precision) - 1)
	}
	digits := fmt.Sprintf("%014x", mantissa)
	whole, rest := digits[:1], strings.TrimRight(digits[1:], "0")
	if d.precision != noPrecision {
		rest = (rest + strings.Repeat("0", d.precision))[:d.precision]
	}
	if rest != "" || d.alternate {
		whole += "."
	}
	start := len(buf)
	buf = append(d.appendSign(buf, math.Signbit(x)), "0x"...)
	first := len(buf)
	buf = fmt.Appendf(buf, "%s%sp%+d", whole, rest, exponent)
	return d.applyCase(d.padNumber(buf, start, first), start)
}
