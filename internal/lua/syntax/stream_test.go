package syntax

import (
	"reflect"
	"testing"
)

func FuzzPiecesReadAsTheWhole(f *testing.F) {
	for _, source := range []string{
		"local s = [==[a\r\n]]b]==] .. 'c\\\r\n\\065' --[[ note ]] return s, 0x10 + 1.5e+1, ... ~= {a\n= 1}",
		"\ufeff#!x\ngoto é; x = 'a\\z \n\\u{e9}\\x41', 0x1.8p-1 ::é::", "x = “a”", "x = 'a\\", "x = [=", "x = 1LL", "::a",
	} {
		f.Add(source, uint8(0))
	}
	f.Fuzz(func(t *testing.T, source string, extra uint8) {
		for _, d := range []Dialect{Lua51, LuaJIT} {
			rest := source
			next := func() (piece string) {
				size := min(1+int(extra%4), len(rest))
				piece, rest = rest[:size], rest[size:]
				return piece
			}
			got, gotErr := d.ParsePieces(next(), next, func() {})
			want, wantErr := d.Parse(source, func() {})
			if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(gotErr, wantErr) {
				t.Errorf("%v: got %+v, %v, want %+v, %v", d, got, gotErr, want, wantErr)
			}
			if wantErr == nil && d == Lua51 && len(Tokens(source)) != len(d.Tokens(source)) {
				t.Errorf("the lexer for any dialect finds %v", Tokens(source))
			}
		}
	})
}
