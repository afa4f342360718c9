package foreign

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/text/lazy"
)

// escape matches every escape, so that the second backslash of "\\" starts none.
var escape = lazy.Regexp(`(?s)\\(?:x([[:xdigit:]]{2})|u\{([[:xdigit:]]{1,8})\}|u([[:xdigit:]]{4})|.)`)

// Escapes explains the first escape in source that Lua 5.1 reads as letters.
func Escapes(source string) Hint {
	if !strings.Contains(source, `\`) {
		return Hint{}
	}
	for _, token := range syntax.Lua51.Tokens(source) {
		if token.Kind != syntax.String || token.Long {
			continue
		}
		for _, match := range escape().FindAllStringSubmatch(token.Text(source), -1) {
			written, hexByte, braced, bare := match[0], match[1], match[2], match[3]
			code, _ := strconv.ParseUint(hexByte+braced+bare, 16, 32)
			var advice string
			switch {
			case hexByte != "":
				advice = "use " + decimal([]byte{byte(code)})
			case braced+bare != "":
				advice = "use " + decimal(utf8.AppendRune(nil, rune(code)))
			case written == `\z`:
				advice = "use .. to join lines"
			default:
				continue
			}
			return Hint{fmt.Sprintf(`Lua 5.1 reads "%s" as "%s"; %s`, written, written[1:], advice), bare == ""}
		}
	}
	return Hint{}
}

// decimal pads each escape, so that a digit may follow it.
func decimal(bytes []byte) string {
	var text strings.Builder
	for _, b := range bytes {
		fmt.Fprintf(&text, `\%03d`, b)
	}
	return `"` + text.String() + `"`
}
