package testenv

import (
	"os"
	"strings"
	"testing"
)

// ReadFile returns the text of a file, or ends the test.
func ReadFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// CompareLines reports the lines in which got differs from want. It ends the
// test at the tenth, since one lost line makes all the later ones differ.
func CompareLines(t testing.TB, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if len(gotLines) != len(wantLines) {
		t.Errorf("got %d lines, want %d", len(gotLines), len(wantLines))
	}
	differing := 0
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] == wantLines[i] {
			continue
		}
		t.Errorf("line %d:\n got %q\nwant %q", i+1, gotLines[i], wantLines[i])
		if differing++; differing == 10 {
			t.FailNow()
		}
	}
}
