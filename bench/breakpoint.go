package main

import (
	"fmt"
	"time"
)

// debuggee is a hot loop. Its lines 2 and 6 never run.
const debuggee = `local function unused()
  return 0
end
local function step(sum, i)
  if i < 0 then
    return 0
  end
  return (sum + i) % 1000
end
local sum = 0
for i = 1, 2000000 do
  sum = step(sum, i)
end
print("finished")
`

// breakpoint measures what a breakpoint costs the code that does not stop at it.
func (b *bench) breakpoint() error {
	if !b.chosen("debug", "breakpoint") {
		return nil
	}
	script, err := b.writeFile("debuggee.lua", debuggee)
	if err != nil {
		return err
	}
	var plain time.Duration
	rows := [][]string{{"", "gluap", "ratio"}}
	for i, c := range []struct {
		name    string
		measure func() (time.Duration, error)
	}{
		{"without --debug", b.runAtPrompt(script)},
		{"no breakpoint", b.runInDebugger(script)},
		{"breakpoint in another function", b.runInDebugger(script, 2)},
		{"breakpoint in the hot function", b.runInDebugger(script, 6)},
	} {
		best, err := b.best(c.measure)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		if i == 0 {
			plain = best
		}
		rows = append(rows, []string{c.name, milliseconds(best), times(ratio(best, plain))})
	}
	b.printTable("A loop of calls under the debugger", rows)
	return nil
}

func (b *bench) runAtPrompt(script string) func() (time.Duration, error) {
	return func() (time.Duration, error) {
		t := b.open()
		defer t.close()
		return t.send(fmt.Sprintf("dofile %q\r", script), "finished")
	}
}

// runInDebugger types on a pty: given a pipe, a stop would talk to the user's terminal.
func (b *bench) runInDebugger(script string, breakLines ...int) func() (time.Duration, error) {
	return func() (time.Duration, error) {
		t := b.open("--debug", script)
		defer t.close()
		for _, line := range breakLines {
			t.send(fmt.Sprintf(".break %d\r", line), " at "+script, "> ")
		}
		return t.send(".continue\r", "finished")
	}
}
