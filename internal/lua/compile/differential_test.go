package compile_test

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

var (
	programCount = flag.Int("programs", 100, "how many generated programs each test compares with lua5.1")
	firstSeed    = flag.Int("seed", 1, "the seed of the first generated program")
)

const driver = "testdata/driver.lua"

// An interpreter runs the driver, after a line that sets its globals.
type interpreter func(t *testing.T, settings string)

func reference(t *testing.T, settings string) {
	command := exec.Command(testenv.Program(t, "lua5.1"), "-e", settings, driver)
	command.Env = []string{}
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, output)
	}
}

func ours(t *testing.T, settings string) {
	L := newState(t)
	defer lua51.Close(L)
	vm.SetLayout(L, table.Packed)
	run(t, L, settings+" dofile '"+driver+"'")
}

// drive returns the driver's record for each program.
func drive(t *testing.T, interpret interpreter, mode string, programs []string) []string {
	folder := t.TempDir()
	input, output := filepath.Join(folder, "input"), filepath.Join(folder, "output")
	var data []byte
	for _, program := range programs {
		data = fmt.Appendf(data, "%d\n%s", len(program), program)
	}
	if err := os.WriteFile(input, data, 0o600); err != nil {
		t.Fatal(err)
	}
	interpret(t, fmt.Sprintf("mode, input, output = %q, [[%s]], [[%s]]", mode, input, output))
	data, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	var records []string
	for rest := string(data); rest != ""; {
		header, after, _ := strings.Cut(rest, "\n")
		size, _ := strconv.Atoi(header)
		records, rest = append(records, after[:size]), after[size:]
	}
	if len(records) != len(programs) {
		t.Fatalf("%d records for %d programs", len(records), len(programs))
	}
	return records
}

// compareBatches hands generated programs to both, and reports where they differ.
func compareBatches(t *testing.T, write func(*generator) string, both func(programs []string) (got, want []string)) {
	const batchSize = 1000
	end, failures := *firstSeed+*programCount, 0
	for first := *firstSeed; first < end; first += batchSize {
		var programs []string
		for seed := first; seed < min(first+batchSize, end); seed++ {
			programs = append(programs, write(newGenerator(uint64(seed))))
		}
		got, want := both(programs)
		for i := range programs {
			if got[i] == want[i] {
				continue
			}
			t.Errorf("seed %d: %s", first+i, firstDifference(got[i], want[i]))
			if *programCount == 1 {
				t.Log(programs[i])
			}
			if failures++; failures == 10 {
				t.Fatal("see one program with -programs 1 -seed N")
			}
		}
	}
}

func firstDifference(got, want string) string {
	ourLines, theirLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	i := 0
	for ourLines[i] == theirLines[i] {
		i++
	}
	return fmt.Sprintf("entry %d\n got %.300s\nwant %.300s", i+1, ourLines[i], theirLines[i])
}

func TestGeneratedPrograms(t *testing.T) {
	compareBatches(t, (*generator).program, func(programs []string) (got, want []string) {
		want = drive(t, reference, "run", programs)
		for _, record := range want {
			if strings.HasPrefix(record, "not loaded") {
				t.Fatalf("the generator wrote an invalid program: %s", record)
			}
		}
		return drive(t, ours, "run", programs), want
	})
}

func TestGeneratedSyntaxErrors(t *testing.T) {
	compareBatches(t, func(g *generator) string { return g.mutate(g.program()) }, func(programs []string) (got, want []string) {
		return drive(t, ours, "compile", programs), drive(t, reference, "compile", programs)
	})
}

func TestGeneratedChunksOfLua51(t *testing.T) {
	compareBatches(t, (*generator).program, func(programs []string) (got, want []string) {
		chunks := drive(t, reference, "dump", programs)
		return drive(t, ours, "run", chunks), drive(t, reference, "run", chunks)
	})
}

func TestLua51RunsGeneratedDumps(t *testing.T) {
	compareBatches(t, (*generator).program, func(programs []string) (got, want []string) {
		return drive(t, reference, "run", drive(t, ours, "dump", programs)), drive(t, reference, "run", programs)
	})
}

func TestGeneratedLineEvents(t *testing.T) {
	compareBatches(t, (*generator).plainProgram, func(programs []string) (got, want []string) {
		return drive(t, ours, "trace", programs), drive(t, reference, "trace", programs)
	})
}
