package inputlog

import "testing"

func TestReadingResultsIsNotThrowingAway(t *testing.T) {
	for source, want := range map[string]bool{
		"_": true, "_[1] + 1": true, "#_": true, "local t = _": true, "for i in ipairs(_) do end": true,
		"for _, v in next, t do end": false, "local _ = 1": false, "_, b = f()": false,
		"function f(_) end": false, "t._[1]": false, "print'_'": false,
	} {
		if got := reads(source, "_"); got != want {
			t.Errorf("%s: got %v", source, got)
		}
	}
}
