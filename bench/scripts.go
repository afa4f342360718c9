package main

import (
	"embed"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"
)

//go:embed workloads
var workloads embed.FS

// reportMemory ends each script. The peak that wait4 gives would include this
// process's own, which a child inherits until it execs.
const reportMemory = `
local status = io.open("/proc/self/status")
if status then io.stderr:write(status:read("*a")) end
`

// An outcome is one program's best run of one script.
type outcome struct {
	time   time.Duration
	output uint32 // a checksum
	errors string // standard error
}

func (o outcome) peak() string { return memory(o.errors, "VmHWM") }

// scripts compares the programs on one folder of workloads.
func (b *bench) scripts(section, goal string) error {
	files, err := workloads.ReadDir("workloads/" + section)
	if err != nil {
		return err
	}
	data, err := b.writeFile("rows.lua", dataFile(10_000))
	if err != nil {
		return err
	}
	rows := [][]string{{"", "lua5.1", "gluap", "ratio", "stock", "ratio", "peak: lua5.1", "gluap", "stock"}}
	var ours, stocks []float64
	withStock := !b.noStock && section != "tables" && section != "modules" // it takes gigabytes on the one, and lacks the other
	for _, file := range files {
		name := strings.TrimSuffix(file.Name(), ".lua")
		if !b.chosen(section, name) {
			continue
		}
		lua, gluap, stock, failure := b.compare(section+"/"+file.Name(), data, withStock)
		if failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", name, failure))
			continue
		}
		ours = append(ours, ratio(gluap.time, lua.time))
		row := []string{name, milliseconds(lua.time), milliseconds(gluap.time), times(ratio(gluap.time, lua.time)), "-", "-", lua.peak(), gluap.peak(), "-"}
		if stock.time > 0 {
			stocks = append(stocks, ratio(stock.time, lua.time))
			row[4], row[5], row[8] = milliseconds(stock.time), times(ratio(stock.time, lua.time)), stock.peak()
		}
		rows = append(rows, row)
	}
	if len(ours) > 1 {
		rows = append(rows, []string{"geometric mean", "", "", geometricMean(ours), "", geometricMean(stocks)})
	}
	b.printTable(fmt.Sprintf("Scripts: %s (goal: %s)", section, goal), rows)
	return err
}

func (b *bench) compare(workload, data string, withStock bool) (lua, gluap, stock outcome, err error) {
	source, err := workloads.ReadFile("workloads/" + workload)
	if err != nil {
		return
	}
	script, err := b.writeFile(workload, string(source)+reportMemory)
	if err != nil {
		return
	}
	// In turns, so that a busy spell of the machine hits both.
	for range b.runs {
		if err = errors.Join(b.improve(&lua, b.command(b.lua, script, data)), b.improve(&gluap, b.command(b.gluap, script, data))); err != nil {
			return
		}
	}
	if gluap.output != lua.output {
		err = errors.New("gluap's output is not lua5.1's")
	} else if withStock {
		// Once, since it takes seconds. What it cannot run has no figure.
		if failure := b.improve(&stock, b.command(b.stock, script, data)); failure != nil {
			fmt.Fprintf(os.Stderr, "stock gopher-lua cannot run %s\n", workload)
		}
	}
	return
}

// improve runs cmd into a pipe, and keeps the outcome if it is the best so far.
func (b *bench) improve(best *outcome, cmd *exec.Cmd) error {
	var errorOutput strings.Builder
	checksum := crc32.NewIEEE()
	cmd.Stdout, cmd.Stderr = checksum, &errorOutput
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%s", cmd.Path, err, &errorOutput)
	}
	elapsed := time.Since(start)
	if !b.byClock {
		elapsed = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	if best.time == 0 || elapsed < best.time {
		*best = outcome{elapsed, checksum.Sum32(), errorOutput.String()}
	}
	return nil
}

func dataFile(rows int) string {
	var text strings.Builder
	text.WriteString("return {\n")
	for i := range rows {
		fmt.Fprintf(&text, "  {id = %d, name = \"item %d\", price = %d.25, sold = %t, tags = {\"a\", \"b\"}},\n", i, i, 3*i, i%2 == 0)
	}
	text.WriteString("}\n")
	return text.String()
}

func geometricMean(ratios []float64) string {
	if len(ratios) == 0 {
		return "-"
	}
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(r)
	}
	return times(math.Exp(sum / float64(len(ratios))))
}
