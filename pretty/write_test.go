package pretty

import (
	"errors"
	"strings"
	"testing"
)

func TestWriteGivesTheTextOfFormat(t *testing.T) {
	L := newState(t)
	large := eval(t, L, `local t = {} for i = 1, 3000 do t[i] = {i, {name = "x", back = t[i - 1]}, {}} end t.last = t[3000][2] return t`)
	for seed := range 200 {
		value := newGenerator(L, seed, anyData).value(4)
		if seed < 4 {
			value = large
		}
		options := Options{Style: []Style{Lua, Inline, Expanded, Outline}[seed%4], Width: 40 + seed%50, Depth: seed / 4 % 4}
		var out strings.Builder
		if err := Write(t.Context(), L, &out, value, options); err != nil || out.String() != format(t, L, value, options) {
			t.Fatalf("seed %d: error %v, text:\n%.2000s", seed, err, &out)
		}
	}
}

type closedPipe struct{ first string }

var errClosed = errors.New("closed")

func (p *closedPipe) Write(text []byte) (int, error) {
	p.first += string(text)
	return 0, errClosed
}

func TestWriteStartsBeforeItHasSeenAll(t *testing.T) {
	L := newState(t)
	value := eval(t, L, `local t = {} for i = 1, 20000 do t[i] = {at = {i}} end
		t[#t].at = {setmetatable({}, {__tostring = function() reached = true end}), {}} return t`)
	var out closedPipe
	err := Write(t.Context(), L, &out, value, Options{})
	if err != errClosed || !strings.HasPrefix(out.first, "{\n  { at = { 1 } },\n") || eval(t, L, "reached == nil").String() != "true" {
		t.Errorf("error %v after %d bytes", err, len(out.first))
	}
}

func TestDigitsAndSignaturesOfThePrompt(t *testing.T) {
	digits, signatures := Options{AllDigits: true}, Options{Signatures: true}
	check(t, []shown{
		{"123456789012345", digits, "123456789012345"},
		{"{2^53, -2^53, 1e15}", digits, "{ 9007199254740992, -9007199254740992, 1000000000000000 }"},
		{"{2^53 + 2, 1e14 + 0.5, 0.1}", digits, "{ 9.007199254741e+15, 1e+14, 0.1 }"},
		{"1/0", digits, "inf"},
		{"{string.sub, (ipairs{})}", signatures, "{ <function(s, first [, last]) builtin>, <function: builtin> }"},
	})
}
