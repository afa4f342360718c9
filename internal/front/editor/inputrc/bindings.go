package inputrc

import (
	"errors"
	"strconv"
	"strings"
)

// bind reads a line such as `"\C-x": command` or `Control-x "macro"`. Keys with
// nothing after their colon are unbound, which an empty macro amounts to.
func (p *parser) bind(line string) error {
	keys, rest, err := cutKeys(line)
	if err != nil {
		return err
	}
	rest, hasColon := strings.CutPrefix(strings.TrimSpace(rest), ":")
	binding := Binding{Keymap: p.target.keymap, Keys: p.target.prefix + keys}
	switch rest = strings.TrimSpace(rest); {
	case rest == "" && !hasColon:
		return errors.New("no command follows the keys")
	case rest == "":
	case rest[0] == '"' || rest[0] == '\'':
		macro, _, closed := cutQuoted(rest)
		if !closed {
			return errors.New("the macro lacks its closing quote")
		}
		binding.Macro = unescape(macro)
	default:
		if binding.Command = keyword(rest); !p.context.IsCommand(binding.Command) {
			return errors.New("no such command")
		}
	}
	p.settings.Bindings = append(p.settings.Bindings, binding)
	return nil
}

// cutKeys returns the bytes of the keys that a binding starts with.
func cutKeys(line string) (keys, rest string, err error) {
	spelling, rest, quoted := cutQuoted(line)
	if !quoted {
		if line[0] == '"' {
			return "", "", errors.New("the keys lack their closing quote")
		}
		end := strings.IndexAny(line+":", ": \t")
		spelling, rest = line[:end], line[end:]
	}
	if quoted || strings.HasPrefix(spelling, `\`) {
		keys = unescape(spelling)
	} else {
		keys = namedKey(spelling)
	}
	if keys == "" {
		return "", "", errors.New("no such key")
	}
	return keys, rest, nil
}

// namedKey returns the bytes of a key such as "Meta-Rubout", or nothing.
func namedKey(name string) string {
	if modifier, rest, ok := strings.Cut(name, "-"); ok && rest != "" {
		key := namedKey(rest)
		switch modifier = strings.ToLower(modifier); {
		case key == "":
		case modifier == "control" || modifier == "ctrl" || modifier == "c":
			return withControl(key)
		case modifier == "meta" || modifier == "m":
			return "\x1b" + key
		}
		return ""
	}
	switch strings.ToLower(name) {
	case "del", "rubout":
		return "\x7f"
	case "esc", "escape":
		return "\x1b"
	case "lfd", "newline":
		return "\n"
	case "ret", "return":
		return "\r"
	case "spc", "space":
		return " "
	case "tab":
		return "\t"
	}
	if len([]rune(name)) == 1 {
		return name
	}
	return ""
}

// withControl adds Control to a key, which may already have Meta.
func withControl(key string) string {
	last := len(key) - 1
	if key[last] == '?' {
		return key[:last] + "\x7f"
	}
	return key[:last] + string(rune(key[last]&0x1f))
}

// cutQuoted reads the quoted string that text starts with. Its escapes stay.
func cutQuoted(text string) (value, rest string, ok bool) {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return "", text, false
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if text[i] == text[0] {
			return text[1:i], text[i+1:], true
		}
	}
	return "", text, false
}

func unescape(text string) string {
	var value strings.Builder
	for text != "" {
		var key string
		key, text = cutKey(text)
		value.WriteString(key)
	}
	return value.String()
}

// cutKey reads one byte or backslash escape, with any \C- and \M- before it.
func cutKey(text string) (key, rest string) {
	if text[0] != '\\' || len(text) == 1 {
		return text[:1], text[1:]
	}
	if len(text) > 3 && (text[1:3] == "C-" || text[1:3] == "M-") {
		if key, rest = cutKey(text[3:]); text[1] == 'C' {
			return withControl(key), rest
		}
		return "\x1b" + key, rest
	}
	if i := strings.IndexByte("abdefnrtv", text[1]); i >= 0 {
		return "\a\b\x7f\x1b\f\n\r\t\v"[i : i+1], text[2:]
	}
	digits, base, length := text[1:], 8, 3
	if text[1] == 'x' {
		digits, base, length = text[2:], 16, 2
	}
	for length = min(length, len(digits)); length > 0; length-- {
		if code, err := strconv.ParseUint(digits[:length], base, 16); err == nil {
			return string([]byte{byte(code)}), digits[length:]
		}
	}
	return text[1:2], text[2:]
}
