// Package lib_test tests the libraries together, from Lua, against lua5.1.
//
// After adding a line to a sheet in testdata, record its answer with -update.
// For a long run of the generators: -run Generated -inputs 100000 -seed 2.
package lib_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

var (
	update = flag.Bool("update", false, "record the answers in testdata/*.txt from lua5.1")
	inputs = flag.Int("inputs", 1500, "how many random inputs each generator makes")
	seed   = flag.Int("seed", 1, "the seed of the generators")
)

const centralEurope = "CET-1CEST,M3.5.0,M10.5.0/3"

func needLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the expected answers are those of Linux and glibc")
	}
}

func testdata(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "internal", "lua", "lib", "testdata", name)
}

// runOurs runs a script on a lua51 state, in an empty folder, and returns its output.
func runOurs(t *testing.T, script, input string) string {
	t.Chdir(t.TempDir())
	L := lua51.NewState(lua51.Options{StandardGlobals: true, BufferOutput: true, IgnoreEnvironment: true})
	defer lua51.Close(L)
	var output strings.Builder
	restore, _ := stdio.Redirect(L, strings.NewReader(input), &output, nil)
	main, err := lua51.LoadFile(L, script)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := vm.Call(context.Background(), L, main); err != nil {
		t.Fatal(err)
	}
	restore()
	return output.String()
}

// runTheirs is runOurs for lua5.1.
func runTheirs(t *testing.T, script, input string) string {
	cmd := exec.Command(testenv.Program(t, "lua5.1"), script)
	cmd.Dir, cmd.Stdin, cmd.Stderr = t.TempDir(), strings.NewReader(input), os.Stderr
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "TZ=" + os.Getenv("TZ")}
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(output)
}

// TestSheets checks each library against the answers recorded beside its calls.
func TestSheets(t *testing.T) {
	needLinux(t)
	t.Setenv("TZ", centralEurope)
	for _, library := range []string{"bit", "cjson", "io", "lfs", "lpeg", "math", "os", "package", "string", "system", "table"} {
		t.Run(library, func(t *testing.T) {
			path, driver := testdata(t, library+".txt"), testdata(t, "sheet.lua")
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			sheet := string(data)
			if *update {
				sheet = runTheirs(t, driver, sheet)
				if err := os.WriteFile(path, []byte(sheet), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			testenv.CompareLines(t, runOurs(t, driver, sheet), sheet)
		})
	}
}

func compareGenerated(t *testing.T, generator, kind string) {
	needLinux(t)
	script, request := testdata(t, generator), fmt.Sprintf("%s\n%d %d\n", kind, *seed, *inputs)
	want := runTheirs(t, script, request)
	if lines := strings.Count(want, "\n"); lines != *inputs {
		t.Fatalf("the generator made %d inputs, want %d", lines, *inputs)
	}
	testenv.CompareLines(t, runOurs(t, script, request), want)
}

func TestGenerated(t *testing.T) {
	for _, kind := range []string{"patterns", "formats", "numbers", "sorts"} {
		t.Run(kind, func(t *testing.T) { compareGenerated(t, "generate.lua", kind) })
	}
}

func TestGeneratedForModules(t *testing.T) {
	for kind, module := range map[string]string{"lpeg": "lpeg", "decode": "cjson", "encode": "cjson"} {
		t.Run(kind, func(t *testing.T) {
			cLibrary(t, module)
			compareGenerated(t, "generate_modules.lua", kind)
		})
	}
}

func TestGeneratedDates(t *testing.T) {
	for _, zone := range []string{"UTC", "America/New_York", "Australia/Sydney", centralEurope, "<+0545>-5:45", "Nowhere"} {
		t.Run(zone, func(t *testing.T) {
			t.Setenv("TZ", zone)
			compareGenerated(t, "generate.lua", "dates")
		})
	}
}
