package complete

import (
	"math"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/cursor"
	"github.com/gluap-lua/gluap/internal/assist/resolve"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// bracketKeys completes the key after "[": a string or a whole number, or
// either if nothing has been typed yet.
func (c *completer) bracketKeys() Result {
	typed := c.line[c.site.KeyStart:c.offset]
	if c.site.Place != cursor.InString && strings.Trim(typed, "-0123456789") != "" {
		return Result{}
	}
	members := c.resolver.Members(c.resolver.Resolve(c.site.Indexed))
	p := c.keysOf(members)
	result := Result{Start: c.site.KeyStart, End: c.offset}
	var numbers []int64
	var names []string
	quote := byte('"')
	if c.site.Place == cursor.InString {
		p.names = append(p.names, c.answered(members)...)
		names = p.match(c.site.Word)
		if len(c.site.Quote) == 1 {
			quote = c.site.Quote[0]
		}
		if closing, closed := c.closingQuote(); closed {
			result.End = closing + len(c.site.Quote)
		}
	} else {
		if numbers = integerKeys(p.tables, typed); typed == "" {
			names = p.match("")
		}
		result.End += len(c.line[c.offset:]) - len(strings.TrimLeft(c.line[c.offset:], "0123456789"))
	}
	if rest := strings.TrimLeft(c.line[result.End:], " "); strings.HasPrefix(rest, "]") {
		result.End = len(c.line) - len(rest) + 1
	}

	result.Candidates = writeKeys(len(numbers)+len(names), func(text []byte, i int) []byte {
		if i < len(numbers) {
			return append(strconv.AppendInt(text, numbers[i], 10), ']')
		}
		return append(display.AppendInside(append(text, quote), names[i-len(numbers)], quote), quote, ']')
	})
	return c.annotate(result, func(i int, _ bool) (resolve.Value, string) {
		if i < len(numbers) {
			return members.Peek(lua.LNumber(numbers[i])), "field"
		}
		return members.Peek(lua.LString(names[i-len(numbers)])), "field"
	})
}

// integerKeys returns, in order, the whole-number keys that start with typed.
func integerKeys(tables []*lua.LTable, typed string) []int64 {
	var keys []int64
	var digits []byte
	consider := func(key int64) {
		if typed != "" {
			if digits = strconv.AppendInt(digits[:0], key, 10); !strings.HasPrefix(string(digits), typed) {
				return
			}
		}
		keys = append(keys, key)
	}
	for _, tbl := range tables {
		if typed == "" {
			keys = slices.Grow(keys, len(table.Array(tbl)))
		}
		for i, value := range table.Array(tbl) {
			if _, isNil := value.(*lua.LNilType); !isNil {
				consider(int64(i + 1))
			}
		}
		for key := range table.HashedKeys(tbl) {
			if n, ok := key.(lua.LNumber); ok && float64(n) == math.Trunc(float64(n)) && math.Abs(float64(n)) <= 1<<53 {
				consider(int64(n))
			}
		}
	}
	if len(tables) == 1 && table.HashedCount(tables[0]) == 0 {
		return keys
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
