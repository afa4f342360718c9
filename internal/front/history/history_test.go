package history

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"
)

var sampleEntries = []string{
	`print("plain")`,
	`path = "C:\new\table" .. '\\'`,
	"function f(s)\n\treturn s .. \"\\n\" -- café\nend",
	"bytes = '\xff\x00\x1b\r'",
	`--gluap:1 "typed as it is"`,
}

// finished knows just enough Lua for the samples.
func finished(text string) bool {
	return strings.Count(text, "function") <= strings.Count(text, "end")
}

func open(t testing.TB, path string) *File {
	t.Helper()
	f, err := Open(path, finished)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func add(t testing.TB, f *File, entries ...string) {
	t.Helper()
	for _, entry := range entries {
		if err := f.Add(entry); err != nil {
			t.Error(err)
		}
	}
}

func fileWith(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "history")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantEntries(t testing.TB, f *File, want ...string) {
	t.Helper()
	if got := f.Entries(); !slices.Equal(got, want) {
		t.Errorf("entries are %q, want %q", got, want)
	}
}

func wantMode(t *testing.T, path string, want os.FileMode) {
	t.Helper()
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	if runtime.GOOS != "windows" && info.Mode().Perm() != want {
		t.Errorf("%s has mode %o, want %o", path, info.Mode().Perm(), want)
	}
}

func littleEndian(text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

func numbered(count int) string {
	var lines strings.Builder
	for i := range count {
		fmt.Fprintf(&lines, "print(items[%06d].name, 'old entry')\n", i)
	}
	return lines.String()
}

func TestSampleIsReadAndWritten(t *testing.T) {
	wantEntries(t, open(t, "testdata/sample"), sampleEntries...)

	path := filepath.Join(t.TempDir(), "state é", "gluap", "history")
	add(t, open(t, path), sampleEntries...)
	got, _ := os.ReadFile(path)
	if want, _ := os.ReadFile("testdata/sample"); string(got) != string(want) {
		t.Errorf("wrote\n%s\nwant\n%s", got, want)
	}
	wantMode(t, path, 0o600)
	wantMode(t, filepath.Dir(path), 0o700)
}

func TestForeignAndDamagedFiles(t *testing.T) {
	for name, c := range map[string]struct {
		content string
		want    []string
	}{
		"backslashes":                {"a = '\\n'\nb = 1 \\\nc\n", []string{`a = '\n'`, `b = 1 \`, "c"}},
		"no final newline":           {"a\n\nb", []string{"a", "b"}},
		"BOM and CRLF":               {"\ufeffa\r\nb\r\n", []string{"a", "b"}},
		"CR":                         {"a\rb\r", []string{"a", "b"}},
		"Latin-1":                    {"caf\xe9\ncafé\n", []string{"café", "café"}},
		"UTF-16":                     {littleEndian("\ufeffé\r\n漢"), []string{"é", "漢"}},
		"UTF-16, no mark":            {littleEndian("ab\nc\n"), []string{"ab", "c"}},
		"UTF-16 big-endian":          {"\xfe\xff\x00a\x00\n\x00b\x00\n", []string{"a", "b"}},
		"UTF-16 cut short":           {littleEndian("\ufeffa\nb\n") + "c", []string{"a", "b"}},
		"UTF-16 then UTF-8":          {littleEndian("\ufeffa\n") + "later\n", []string{"a", "later"}},
		"false mark":                 {"\xff\xfejunk\nkept\n", []string{"ÿþjunk", "kept"}},
		"false mark, zeros":          {"\xff\xfejunk\nkept\n\x00\x00\x00also\n", []string{"ÿþjunk", "kept", "also"}},
		"UTF-16, empty":              {"\xff\xfe", nil},
		"false mark, false line end": {"\xff\xfegarbage!\n\x00\x00kept\n", []string{"ÿþgarbage!", "kept"}},
		"zeros":                      {"one\n\x00\x00\x00\x00two\n", []string{"one", "two"}},
		"torn entry":                 {"a\n" + marker + `"if x then\n  é\xff(`, []string{"a", "if x then\n  é\xff("}},
		"bad escape":                 {marker + `"a\qb\n"` + "\nc\n", []string{"a\\qb\n", "c"}},
	} {
		t.Run(name, func(t *testing.T) {
			path := fileWith(t, c.content)
			f := open(t, path)
			wantEntries(t, f, c.want...)
			add(t, f, "new\nentry", "né")
			wantEntries(t, open(t, path), append(c.want, "new\nentry", "né")...)
			wantMode(t, path, 0o600)
		})
	}
}

func TestBlankAndRepeatedEntriesAreSkipped(t *testing.T) {
	f := open(t, "")
	add(t, f, "a", " \n", "a", "b", "a")
	wantEntries(t, f, "a", "b", "a")
}

func TestEntriesOutliveAFileThatCannotBeWritten(t *testing.T) {
	obstacle := fileWith(t, "")
	path := filepath.Join(obstacle, "history")
	f, _ := Open(path, finished)
	if f.Add("first") == nil {
		t.Error("no error from writing under a file")
	}
	wantEntries(t, f, "first")
	os.Remove(obstacle)
	add(t, f, "second")
	wantEntries(t, open(t, path), "first", "second")
}

func TestFolderIsAnError(t *testing.T) {
	f, err := Open(t.TempDir(), finished)
	if err == nil || f.Add("a") == nil {
		t.Error("a folder was taken for a history")
	}
	wantEntries(t, f, "a")
}

func TestRelativePathStaysPut(t *testing.T) {
	path := fileWith(t, "")
	t.Chdir(filepath.Dir(path))
	f := open(t, "history")
	t.Chdir(t.TempDir())
	add(t, f, "a")
	wantEntries(t, open(t, path), "a")
}

func TestShellsLoseNothingWhileOneTrims(t *testing.T) {
	const shells, each, lineSize = 6, 60, 39
	old := 2*keepBytes/lineSize - 20
	path := fileWith(t, numbered(old))
	entry := func(shell, i int) string { return fmt.Sprintf("shell %d\nentry %d", shell, i) }
	var group sync.WaitGroup
	for shell := range shells {
		f := open(t, path)
		group.Go(func() {
			for i := range each {
				add(t, f, entry(shell, i))
			}
		})
	}
	group.Wait()
	got := open(t, path).Entries()
	if len(got) >= old || len(got) < keepEntries {
		t.Fatalf("%d entries are left of %d", len(got), old)
	}
	for shell := range shells {
		for i := range each {
			if !slices.Contains(got[len(got)-shells*each:], entry(shell, i)) {
				t.Errorf("lost %q", entry(shell, i))
			}
		}
	}
	if files, _ := os.ReadDir(filepath.Dir(path)); runtime.GOOS != "windows" && len(files) != 1 {
		t.Errorf("files left behind: %v", files)
	}
}

func TestHugeEntryEvictsNothing(t *testing.T) {
	path := fileWith(t, "old\n")
	f, huge := open(t, path), strings.Repeat("x", 3*keepBytes)
	add(t, f, huge, "new")
	for _, got := range [][]string{f.Entries(), open(t, path).Entries()} {
		if !slices.Equal(got, []string{"old", huge, "new"}) {
			t.Errorf("%d entries, want the 3 that were added", len(got))
		}
	}
}

func TestMemoryIsBounded(t *testing.T) {
	var f File
	for i := range 100_000 {
		f.Add(fmt.Sprintf("%0100d", i))
	}
	if n := len(f.Entries()); n < keepEntries || n > 2*keepBytes/100 {
		t.Errorf("%d entries in memory", n)
	}
}

func TestDefaultPath(t *testing.T) {
	home, state := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	usual := filepath.Join(home, ".local", "state")
	for variable, folder := range map[string]string{state: state, "": usual, "relative": usual} {
		t.Setenv("XDG_STATE_HOME", variable)
		if got, want := DefaultPath(), filepath.Join(folder, "gluap", "history"); got != want {
			t.Errorf("with %q: %s, want %s", variable, got, want)
		}
	}
}

// FuzzHistory checks that whatever a file holds, its entries survive being
// written again, and an entry added after them comes back exactly.
func FuzzHistory(f *testing.F) {
	sample, _ := os.ReadFile("testdata/sample")
	f.Add(sample, "a\nb")
	f.Add([]byte(littleEndian("\ufeffa\r\n")), "\ufeff\xff")
	f.Add([]byte(libeditHeader+"\n\\M-a\\^"), "\\040 \xff")
	f.Add([]byte("#1700000000\nfunction"), "#1700000000")
	f.Add([]byte(marker+`"\u12`), marker)
	f.Fuzz(func(t *testing.T, data []byte, entry string) {
		want := parse(string(data), finished)
		if isBlank(entry) {
			return
		}
		if !isUTF16(string(data)) {
			grown := append(slices.Clone(data), '\n')
			got := parse(string(formatOf(string(grown)).appendEntry(grown, entry)), finished)
			if len(got) == 0 || got[len(got)-1] != entry {
				t.Fatalf("appended %q, read %q", entry, got)
			}
		}
		want = append(want, entry)
		var lines []byte
		for _, entry := range want {
			lines = appendLine(lines, entry)
		}
		if got := parse(string(lines), finished); !slices.Equal(got, want) {
			t.Fatalf("wrote %q, read %q", want, got)
		}
	})
}

func BenchmarkOpen(b *testing.B) {
	path := fileWith(b, numbered(10_000))
	for b.Loop() {
		open(b, path)
	}
}
