// Package theme gives each kind of text its colour, and reads the styles that
// users set.
package theme

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/color"
)

// A Role is a kind of text that has a colour of its own.
type Role int

// The roles, of source text, of printed values and of the console's messages.
const (
	Keyword Role = iota
	String
	Number
	Comment // also the printer's notes, such as how much it left out
	Nil
	Boolean
	Operator
	Bracket // the pair at the cursor
	Function
	Table
	Userdata // also coroutines and channels
	Key
	Result // the "_[1]" before a value
	Prompt
	Error
	Warning
	Hint
	Heading
	roleCount
)

var roles = [roleCount]struct{ name, style string }{
	Keyword:  {"keyword", "magenta"},
	String:   {"string", "green"},
	Number:   {"number", "yellow"},
	Comment:  {"comment", "bright_black"},
	Nil:      {"nil", "bold"},
	Boolean:  {"boolean", "bold yellow"},
	Operator: {"operator", "none"},
	Bracket:  {"bracket", "bold underline"},
	Function: {"function", "cyan"},
	Table:    {"table", "blue"},
	Userdata: {"userdata", "magenta"},
	Key:      {"key", "none"},
	Result:   {"result", "dim"},
	Prompt:   {"prompt", "none"},
	Error:    {"error", "red"},
	Warning:  {"warning", "yellow"},
	Hint:     {"hint", "dim"},
	Heading:  {"heading", "bold"},
}

// String returns the name by which users set the role.
func (r Role) String() string { return roles[r].name }

// RoleNames returns the names of all roles, sorted.
func RoleNames() []string {
	names := make([]string, roleCount)
	for role := range roleCount {
		names[role] = role.String()
	}
	slices.Sort(names)
	return names
}

// A Palette gives each role a style. The zero Palette paints nothing, which is
// how a console turns colour off. A copy is independent of its original.
type Palette struct {
	styles [roleCount]style
}

type style struct {
	description string // as the user wrote it
	sgr         string
}

// Default returns the usual colours.
func Default() Palette {
	var p Palette
	for _, role := range roles {
		if err := p.Set(role.name, role.style); err != nil {
			panic(err)
		}
	}
	return p
}

// Set gives the named role a style such as "bold red", "208", "#ff8800 on_black"
// or "none". Its error lists what is valid.
func (p *Palette) Set(name, description string) error {
	for role := range roleCount {
		if role.String() != name {
			continue
		}
		sgr, err := parseStyle(description)
		if err == nil {
			p.styles[role] = style{description, sgr}
		}
		return err
	}
	return fmt.Errorf("nothing to colour is named %q (valid: %s)", name, strings.Join(RoleNames(), ", "))
}

// Styles returns what has been set, by role name.
func (p Palette) Styles() map[string]string {
	styles := map[string]string{}
	for role, style := range p.styles {
		if style.description != "" {
			styles[Role(role).String()] = style.description
		}
	}
	return styles
}

// SGR returns the parameters of the role's escape sequence, such as "1;31", or
// "" for plain text.
func (p *Palette) SGR(role Role) string { return p.styles[role].sgr }

// Paint returns text in the role's style.
func (p Palette) Paint(role Role, text string) string {
	if p.SGR(role) == "" {
		return text
	}
	return string(AppendPainted(nil, p.SGR(role), text))
}

// AppendPainted appends text in the style that sgr selects. Each line is
// painted apart, so that a pager or a margin can take any of them alone.
func AppendPainted(out []byte, sgr, text string) []byte {
	if sgr == "" {
		return append(out, text...)
	}
	for line := range strings.Lines(text) {
		body := strings.TrimRight(line, "\r\n")
		if body != "" {
			out = append(append(append(out, "\x1b["...), sgr...), 'm')
			out = append(append(out, body...), "\x1b[0m"...)
		}
		out = append(out, line[len(body):]...)
	}
	return out
}

// Both are in the order of their attributes, from color.FgBlack and color.Bold.
var (
	hues    = [...]string{"black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"}
	effects = [...]string{"bold", "dim", "italic", "underline", "blink", "rapid_blink", "reverse"}
)

// parseStyle returns the SGR parameters that a description stands for.
func parseStyle(description string) (string, error) {
	var attributes []color.Attribute
	for word := range strings.FieldsSeq(description) {
		if word == "none" {
			continue
		}
		more := parseWord(word)
		if more == nil {
			return "", fmt.Errorf("unknown colour %q (valid: none, %s; %s, each also after bright_; 0 to 255; #rrggbb; on_ before a colour makes it the background)",
				word, strings.Join(effects[:], ", "), strings.Join(hues[:], ", "))
		}
		attributes = append(attributes, more...)
	}
	if attributes == nil {
		return "", nil
	}
	c := color.New(attributes...)
	// The console decides whether to use colour, not the process-wide color.NoColor.
	c.EnableColor()
	sgr, _, _ := strings.Cut(strings.TrimPrefix(c.Sprint(), "\x1b["), "m")
	return sgr, nil
}

func parseWord(word string) []color.Attribute {
	if i := slices.Index(effects[:], word); i >= 0 {
		return []color.Attribute{color.Bold + color.Attribute(i)}
	}
	normal, bright := color.FgBlack, color.FgHiBlack
	word, background := strings.CutPrefix(word, "on_")
	if background {
		normal, bright = color.BgBlack, color.BgHiBlack
	}
	// The attribute after the eight hues announces a numbered or an RGB colour.
	extended := normal + color.Attribute(len(hues))
	if n, err := strconv.ParseUint(word, 10, 8); err == nil {
		return []color.Attribute{extended, 5, color.Attribute(n)}
	}
	if hex, ok := strings.CutPrefix(word, "#"); ok && len(hex) == 6 {
		if n, err := strconv.ParseUint(hex, 16, 24); err == nil {
			rgb := color.Attribute(n)
			return []color.Attribute{extended, 2, rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff}
		}
	}
	first := normal
	if hue, ok := strings.CutPrefix(word, "bright_"); ok {
		word, first = hue, bright
	}
	if i := slices.Index(hues[:], word); i >= 0 {
		return []color.Attribute{first + color.Attribute(i)}
	}
	return nil
}
