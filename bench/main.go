// Bench measures gluap beside lua5.1 and stock gopher-lua. From the checkout:
//
//	go run ./bench [flags] [name ...]
//
// A name is a section (programs, vm, library, tables, modules, prompt, debug) or one workload,
// such as gsub or tab. With none, everything runs. Memory is read from /proc, and so is
// shown on Linux only.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

const module = "github.com/gluap-lua/gluap"

// A bench is one run of the command.
type bench struct {
	// What to measure.
	names   []string
	runs    int
	byClock bool
	noStock bool
	quick   bool

	// The programs.
	gluap, stock, lua string

	folder  string // for scripts, and as HOME
	out     io.Writer
	matched map[string]bool // names that chose something
}

func main() {
	b := &bench{out: os.Stdout, matched: map[string]bool{}}
	flag.IntVar(&b.runs, "runs", 5, "take the best of this many runs")
	flag.BoolVar(&b.byClock, "clock", false, "time scripts by the clock, not by CPU time")
	flag.BoolVar(&b.noStock, "no-stock", false, "leave out stock gopher-lua, which takes longest")
	flag.BoolVar(&b.quick, "quick", false, "leave out the prompt's figures at ten times the size")
	flag.StringVar(&b.gluap, "gluap", "", "measure this `program` rather than build one")
	flag.Parse()
	b.names = flag.Args()
	if err := b.run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run() (err error) {
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	if b.lua, err = exec.LookPath("lua5.1"); err != nil {
		return fmt.Errorf("the figures are ratios to lua5.1: %w", err)
	}
	if b.folder, err = os.MkdirTemp("", "gluap-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)
	if b.gluap == "" {
		if b.gluap, err = b.build("cmd/gluap"); err != nil {
			return err
		}
	}
	if !b.noStock {
		if b.stock, err = b.build("bench/stock"); err != nil {
			return err
		}
	}
	fmt.Fprintf(b.out, "%s, %s/%s, %d cores; best of %d runs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	err = errors.Join(
		b.scripts("programs", "a geometric mean of 2.3, and none above 3.5"),
		b.scripts("vm", "2.5"),
		b.scripts("library", "a geometric mean of 1.3, and none above 2.5"),
		b.scripts("tables", "5, and 4 times the memory plus the process's own"),
		b.scripts("modules", "2.5 for lpeg, and 2 for cjson"),
		b.prompt(),
		b.breakpoint(),
	)
	for _, name := range b.names {
		if !b.matched[name] {
			err = errors.Join(err, fmt.Errorf("no section or workload is named %q", name))
		}
	}
	return err
}

func (b *bench) build(pkg string) (string, error) {
	path := filepath.Join(b.folder, filepath.Base(pkg)+".exe")
	if output, err := exec.Command("go", "build", "-o", path, module+"/"+pkg).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", pkg, err, output)
	}
	return path, nil
}

// chosen reports whether the command line asks for a workload.
func (b *bench) chosen(section, workload string) bool {
	b.matched[section], b.matched[workload] = true, true
	return len(b.names) == 0 || slices.Contains(b.names, section) || slices.Contains(b.names, workload)
}

// command returns a command that nothing of the user's set-up reaches.
func (b *bench) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Env = []string{"HOME=" + b.folder, "PATH=" + os.Getenv("PATH"), "TERM=xterm-256color", "LANG=C.UTF-8"}
	return cmd
}

func (b *bench) writeFile(name, content string) (string, error) {
	path := filepath.Join(b.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	return path, os.WriteFile(path, []byte(content), 0o600)
}

// best returns the least of the times that measure gives.
func (b *bench) best(measure func() (time.Duration, error)) (time.Duration, error) {
	times := make([]time.Duration, b.runs)
	for i := range times {
		var err error
		if times[i], err = measure(); err != nil {
			return 0, err
		}
	}
	return slices.Min(times), nil
}

// printTable prints rows, the first of which is the header, if there are more.
func (b *bench) printTable(title string, rows [][]string) {
	if len(rows) < 2 {
		return
	}
	fmt.Fprintf(b.out, "\n%s\n", title)
	columns := tabwriter.NewWriter(b.out, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	columns.Flush()
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func times(ratio float64) string { return fmt.Sprintf("%.2fx", ratio) }

func ratio(d, base time.Duration) float64 { return float64(d) / float64(base) }

// memory returns a field of a /proc/PID/status text, or "-".
func memory(status, field string) string {
	_, rest, _ := strings.Cut(status, field+":")
	var kilobytes float64
	if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
		return "-"
	}
	return fmt.Sprintf("%.0f MB", kilobytes/1024)
}
