package baselib

import (
	"errors"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// printer holds print, and the tostring that it need not really call.
type printer struct {
	streams    *stdio.Streams
	tostring   *lua.LFunction
	keepsZeros bool
}

func newPrinter(L *lua.LState) *printer {
	return &printer{streams: stdio.Open(L), tostring: L.NewFunction(tostring)}
}

// print ignores write errors, as 5.1's does.
func (p *printer) print(L *lua.LState) int {
	out, count := p.streams.Stdout, L.GetTop()
	convert := vm.Index(L, L.Env, lua.LString("tostring"))
	for i := 1; i <= count; i++ {
		value := L.Get(i)
		var text string
		if fn, _ := convert.(*lua.LFunction); fn == p.tostring && table.Metafield(L, value, "__tostring") == lua.LNil {
			text = arg.PlainText(L, value)
		} else {
			text = convertedText(L, convert, value)
		}
		if i > 1 {
			_ = out.Print("\t")
		}
		if !p.keepsZeros {
			text = untilZero(text)
		}
		_ = out.Print(text)
	}
	_ = out.Print("\n")
	return 0
}

func convertedText(L *lua.LState, convert, value lua.LValue) string {
	text, ok := arg.ToString(vm.Apply(L, convert, value))
	if !ok {
		vm.Raise(L, "'tostring' must return a string to 'print'")
	}
	return text
}

func tostring(L *lua.LState) int {
	value := arg.Any(L, 1)
	if method := table.Metafield(L, value, "__tostring"); method != lua.LNil {
		L.Push(vm.Apply(L, method, value))
	} else if value.Type() == lua.LTString {
		L.Push(value)
	} else {
		L.Push(lua.LString(arg.PlainText(L, value)))
	}
	return 1
}

func tonumber(L *lua.LState) int {
	var n float64
	var ok bool
	if base := arg.OptInt(L, 2, 10); base == 10 {
		n, ok = arg.ToNumber(arg.Any(L, 1))
	} else {
		text := arg.String(L, 1)
		if base < 2 || base > 36 {
			vm.ArgError(L, 2, "base out of range")
		}
		n, ok = parseUnsigned(text, base)
	}
	if !ok {
		return arg.Return(L, lua.LNil)
	}
	return arg.Return(L, vm.Number(L, n))
}

// parseUnsigned reads an integer as C's strtoul does: a negative one wraps
// around, and one that is too large becomes the largest.
func parseUnsigned(text string, base int) (float64, bool) {
	digits, negative := strings.CutPrefix(strings.Trim(untilZero(text), " \t\n\v\f\r"), "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if base == 16 && len(digits) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits = digits[2:]
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if errors.Is(err, strconv.ErrRange) {
		// ParseUint gives up at the overflow, before it has seen every digit.
		return math.MaxUint64, !strings.ContainsFunc(digits, func(digit rune) bool {
			_, err := strconv.ParseUint(string(digit), base, 8)
			return err != nil
		})
	}
	if negative {
		n = -n
	}
	return float64(n), err == nil
}
