package history

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// What libedit 3.1 and GNU Readline 8.2 were given, to write the samples.
var foreignEntries = []string{
	`print("plain text")`,
	`path = "C:\new\040" -- café 世`,
	"function f(s)\n\treturn #s\nend",
	"bytes = \"\x01\x7f*?[#\"",
}

func TestOtherProgramsFilesAreReadAndStayInTheirFormat(t *testing.T) {
	added := []string{"do\n  x = '\\é'\nend", "#1700000000"}
	escaped := regexp.QuoteMeta(`do\012\040\040x\040=\040'\134\303\251'\012end` + "\n" + `\0431700000000` + "\n")
	for name, c := range map[string]struct {
		entries  []string
		appended string
	}{
		"libedit":          {foreignEntries, escaped},
		"libedit-c-locale": {foreignEntries, escaped},
		"timestamped":      {foreignEntries[:3], `#\d{10}\n--gluap:1 "do.*end"\n#\d{10}\n--gluap:1 "#1700000000"\n`},
	} {
		sample := testenv.ReadFile(t, "testdata/"+name)
		for variant, saved := range map[string]string{
			"as written": sample,
			"CRLF":       "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"),
			"UTF-16":     "\xff\xfe" + littleEndian(sample),
		} {
			t.Run(name+"/"+variant, func(t *testing.T) {
				path := fileWith(t, saved)
				f := open(t, path)
				wantEntries(t, f, c.entries...)
				add(t, f, added...)
				wantEntries(t, open(t, path), slices.Concat(c.entries, added)...)
				kept := regexp.QuoteMeta(decode(saved))
				if got := decode(testenv.ReadFile(t, path)); !regexp.MustCompile("^" + kept + c.appended + "$").MatchString(got) {
					t.Errorf("the file became:\n%s", got)
				}
			})
		}
	}
}

func TestPlainLinesInOtherProgramsFilesKeepTheirMeaning(t *testing.T) {
	appended := `print("a\n")` + "\n" + `x = "\040"` + "\n" + `--gluap:1 "a\nb"` + "\n#5\n"
	for _, start := range []string{libeditHeader + "\nfirst\n", "#1700000000\nfirst\n", "first\n#1700000000\n"} {
		wantEntries(t, open(t, fileWith(t, start+appended)), "first", `print("a\n")`, `x = "\040"`, "a\nb", "#5")
	}
}

func TestBlanksAfterAQuotedEntryAreIgnored(t *testing.T) {
	wantEntries(t, open(t, fileWith(t, marker+`"a\nb"`+" \t\n")), "a\nb")
}

func TestOtherProgramsFilesAreNotTrimmed(t *testing.T) {
	for _, first := range []string{libeditHeader, "#1700000000", "unstamped\n#1700000000"} {
		path := fileWith(t, first+"\n")
		f := open(t, path)
		grown := first + "\n" + strings.Repeat(strings.Repeat("x", 99)+"\n", 3*keepBytes/100)
		if err := os.WriteFile(path, []byte(grown), 0o600); err != nil {
			t.Fatal(err)
		}
		if add(t, f, "new"); !strings.HasPrefix(testenv.ReadFile(t, path), grown) {
			t.Errorf("the file that starts with %s was rewritten", first)
		}
	}
}

func TestRememberedEntryStaysOutOfTheFile(t *testing.T) {
	path := fileWith(t, "")
	f := open(t, path)
	add(t, f, "a")
	f.Remember(" secret")
	add(t, f, "b")
	wantEntries(t, f, "a", " secret", "b")
	wantEntries(t, open(t, path), "a", "b")
}
