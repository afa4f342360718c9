package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// A wait is something that a person at the prompt waits for.
type wait struct {
	name, counted string
	size          int
	baseline      string
	goal          string
	measure       func(size int) (figure, error)
}

// A figure is a wait at one size.
type figure struct {
	time, baseline time.Duration
	peak           string
}

func (b *bench) waits() []wait {
	return []wait{
		{"start", "history entries", 10_000, `lua5.1 -e ""`, "7x", b.start},
		{"tab", "keys, one matching", 100_000, "ForEach", "2x", b.tab("t.uniq", "ue_name")},
		{"menu", "keys, all matching", 100_000, "ForEach", "2x", b.tab("t.", "_key")},
		{"describe", "keys", 100_000, "sorting the keys", "2.5x", b.describe},
		{"show", "items", 1_000_000, "ForEach", "3x", b.show(itemsTable)},
		{"show-keys", "keys", 1_000_000, "ForEach", "3x", b.show(keysTable)},
		{"paste", "lines", 2_000, "", "100 ms", b.paste},
	}
}

// prompt measures each wait at its size and at ten times that.
func (b *bench) prompt() (err error) {
	rows := [][]string{{"", "size", "gluap", "baseline", "ratio", "goal", "peak"}}
	for _, w := range b.waits() {
		if !b.chosen("prompt", w.name) {
			continue
		}
		sizes := []int{w.size, 10 * w.size}
		if b.quick {
			sizes = sizes[:1]
		}
		for _, size := range sizes {
			progress(w.name, size, w.counted)
			f, failure := w.measure(size)
			if failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", w.name, failure))
				break
			}
			row := []string{w.name, fmt.Sprint(size, " ", w.counted), milliseconds(f.time), "", "", w.goal, f.peak}
			if w.baseline != "" {
				row[3], row[4] = milliseconds(f.baseline)+" "+w.baseline, times(ratio(f.time, f.baseline))
			}
			rows, w.goal = append(rows, row), ""
		}
	}
	b.printTable("At the prompt, through a pty", rows)
	return errors.Join(err, b.inputs())
}

// progress shows signs of life, since the largest sizes take minutes.
func progress(name string, size int, counted string) {
	fmt.Fprintf(os.Stderr, "measuring %s: %d %s\n", name, size, counted)
}

func (b *bench) start(entries int) (f figure, err error) {
	var history strings.Builder
	for i := range entries {
		fmt.Fprintf(&history, "print(items[%d].name, 'entry')\n", i)
	}
	path, err := b.writeFile(".local/state/gluap/history", history.String())
	if err != nil {
		return f, err
	}
	defer os.Remove(path)
	// So short a time needs more tries to find a quiet moment.
	var ours, theirs []time.Duration
	for range 10 * b.runs {
		begin := time.Now()
		t := b.open()
		ours, f.peak = append(ours, time.Since(begin)), t.memory("VmHWM")
		t.close()

		begin = time.Now()
		if err := errors.Join(t.err, b.command(b.lua, "-e", "").Run()); err != nil {
			return f, err
		}
		theirs = append(theirs, time.Since(begin))
	}
	f.time, f.baseline = slices.Min(ours), slices.Min(theirs)
	return f, nil
}

// These fill the global t, given a size.
const (
	itemsTable = `t = {} for i = 1, %d do t[i] = i end`
	keysTable  = `t = {unique_name = 1} for i = 2, %d do t[string.char(97 + i %% 26) .. "_key" .. i] = i end`
)

// onTable times action at a prompt that has a table, and baseline on the same
// table in this process.
func (b *bench) onTable(setup string, action func(*terminal) (time.Duration, error), baseline func(*lua.LTable)) (f figure, err error) {
	t := b.open("-e", setup, "-e", "prompt = require 'prompt' collectgarbage()", "-i")
	f.time, err = b.best(func() (time.Duration, error) { return action(t) })
	f.peak = t.memory("VmHWM")
	if t.close(); err != nil {
		return f, err
	}
	L := lua.NewState()
	defer L.Close()
	if err := L.DoString(setup); err != nil {
		return f, err
	}
	runtime.GC()
	f.baseline, err = b.best(func() (time.Duration, error) {
		begin := time.Now()
		baseline(L.GetGlobal("t").(*lua.LTable))
		return time.Since(begin), nil
	})
	return f, err
}

func forEach(t *lua.LTable) { t.ForEach(func(_, _ lua.LValue) {}) }

func sortKeys(t *lua.LTable) {
	var keys []string
	t.ForEach(func(key, _ lua.LValue) { keys = append(keys, key.String()) })
	slices.Sort(keys)
}

func (b *bench) tab(typed, shown string) func(int) (figure, error) {
	return func(size int) (figure, error) {
		return b.onTable(fmt.Sprintf(keysTable, size), func(t *terminal) (time.Duration, error) {
			t.send(typed, typed)
			defer t.send("\x03", "> ")
			return t.send("\t", shown)
		}, forEach)
	}
}

func (b *bench) describe(size int) (figure, error) {
	return b.onTable(fmt.Sprintf(keysTable, size), func(t *terminal) (time.Duration, error) {
		return t.send("print(type(prompt.describe(t)))\r", "string", "> ")
	}, sortKeys)
}

func (b *bench) show(setup string) func(int) (figure, error) {
	return func(size int) (figure, error) {
		return b.onTable(fmt.Sprintf(setup, size), func(t *terminal) (time.Duration, error) {
			return t.send("t\r", "more items", "> ")
		}, forEach)
	}
}

// paste times a bracketed paste, Enter, and the run of what was pasted.
func (b *bench) paste(lines int) (f figure, err error) {
	text := "sum, label = 0, 'total is '\r" + strings.Repeat("sum = sum + #('line'):rep(2) -- adds eight\r", lines-2) + "label .. sum"
	t := b.open()
	defer t.close()
	f.time, err = b.best(func() (time.Duration, error) {
		return t.send("\x1b[200~"+text+"\x1b[201~\r", fmt.Sprint("total is ", 8*(lines-2)), "> ")
	})
	f.peak = t.memory("VmHWM")
	return f, err
}

// inputs shows whether memory stays flat over many inputs at one prompt.
func (b *bench) inputs() error {
	if !b.chosen("prompt", "inputs") {
		return nil
	}
	const total, step = 100_000, 20_000
	progress("inputs", total, "of them")
	rows := [][]string{{"inputs", "resident", "each"}}
	t := b.open()
	defer t.close()
	for done := step; done <= total; done += step {
		begin := time.Now()
		for i := done - step; i < done; i++ {
			if _, err := t.send(fmt.Sprintf("local n = %d return {n, 'is' .. n}\r", i), fmt.Sprint("is", i), "> "); err != nil {
				return fmt.Errorf("inputs: %w", err)
			}
		}
		rows = append(rows, []string{fmt.Sprint(done), t.memory("VmRSS"), (time.Since(begin) / step).Round(time.Microsecond).String()})
	}
	b.printTable("Memory at one prompt (goal: flat)", rows)
	return nil
}
