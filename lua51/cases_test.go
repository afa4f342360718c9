package lua51_test

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

var record = flag.Bool("record", false, "write what lua5.1 or luajit prints for each case into its .out file")

// output runs source in a new state, and returns what it prints.
func output(t *testing.T, layout table.Layout, source, chunkName string) string {
	t.Helper()
	var out strings.Builder
	L := lua51.NewState(lua51.Options{IgnoreEnvironment: true})
	vm.SetLayout(L, layout)
	stdio.Redirect(L, strings.NewReader(""), &out, &out)
	if fn, err := lua51.Load(L, source, chunkName); err != nil {
		t.Error(err)
	} else if _, failure := vm.Call(context.Background(), L, fn); failure != nil {
		t.Errorf("%v\n%s", failure, vm.Traceback(failure.Frames))
	}
	if err := lua51.Close(L); err != nil {
		t.Error(err)
	}
	return out.String()
}

// eachCase runs check on the files of testdata/cases, from within that folder.
func eachCase(t *testing.T, check func(t *testing.T, script, expected string)) {
	t.Chdir(filepath.Join(testenv.Root(t), "testdata", "cases"))
	scripts, err := filepath.Glob("*.lua")
	if err != nil || len(scripts) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, script := range scripts {
		name := strings.TrimSuffix(script, ".lua")
		t.Run(name, func(t *testing.T) { check(t, script, name+".out") })
	}
}

func TestRecordedOutputIsLua51s(t *testing.T) {
	reference := testenv.Program(t, "lua5.1")
	eachCase(t, func(t *testing.T, script, expected string) {
		checkRecord(t, reference, script, expected)
	})
}

// checkRecord compares what an outside program prints with the file expected.
func checkRecord(t *testing.T, program, script, expected string) {
	command := exec.Command(program, script)
	command.Env = []string{}
	out, err := command.Output()
	if err == nil && *record {
		err = os.WriteFile(expected, out, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	testenv.CompareLines(t, string(out), testenv.ReadFile(t, expected))
}

func TestCases(t *testing.T) {
	eachCase(t, func(t *testing.T, script, expected string) {
		layouts := []table.Layout{table.Packed, table.Sparse, table.Dense}
		if strings.HasSuffix(script, "-keys.lua") {
			layouts = layouts[:2] // gopher-lua's would take gigabytes
		}
		for _, layout := range layouts {
			testenv.CompareLines(t, output(t, layout, testenv.ReadFile(t, script), "@"+script), testenv.ReadFile(t, expected))
		}
	})
}
