package main

import (
	"fmt"
	"strings"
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
io.stderr:write("finished")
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
	var plain outcome
	rows := [][]string{{"", "gluap", "ratio"}}
	for _, c := range []struct{ name, commands string }{
		{"without --debug", ""},
		{"no breakpoint", ".continue\n"},
		{"breakpoint in another function", ".break " + script + ":2\n.continue\n"},
		{"breakpoint in the hot function", ".break " + script + ":6\n.continue\n"},
	} {
		var best outcome
		for range b.runs {
			cmd := b.command(b.gluap, script)
			if c.commands != "" {
				cmd = b.command(b.gluap, "--debug", script)
				cmd.Stdin = strings.NewReader(c.commands)
			}
			if err := b.improve(&best, cmd); err != nil {
				return err
			}
			// A refused command would be on standard error too.
			if best.errors != "finished" {
				return fmt.Errorf("%s: the script did not run cleanly: %s", c.name, best.errors)
			}
		}
		if c.commands == "" {
			plain = best
		}
		rows = append(rows, []string{c.name, milliseconds(best.time), times(ratio(best.time, plain.time))})
	}
	b.printTable("A loop of calls under the debugger", rows)
	return nil
}
