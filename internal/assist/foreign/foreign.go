// Package foreign knows what people bring from other Luas and other languages,
// and says in one line what Lua 5.1 has in its place. It reads only text.
package foreign

// A Hint is advice about one feature. The zero value is none.
type Hint struct {
	text     string
	inLuaJIT bool // the LuaJIT dialect has the feature
}

// For returns the hint for code in plain 5.1 or in the LuaJIT dialect, or "".
func (h Hint) For(luaJIT bool) string {
	switch {
	case !h.inLuaJIT:
		return h.text
	case luaJIT:
		return ""
	}
	return h.text + ", or --dialect=luajit"
}

func say(text string) Hint { return Hint{text: text} }

func lacks(feature, advice string) Hint { return say("Lua 5.1 has no " + feature + "; " + advice) }

func (h Hint) butLuaJITHas() Hint {
	h.inLuaJIT = true
	return h
}
