package compile_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
	"github.com/gluap-lua/gluap/lua51"
)

func luaJIT(t *testing.T, settings string) {
	command := exec.Command(testenv.Program(t, "luajit"), "-E", "-joff", "-e", settings+" arg = nil", driver)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("luajit: %v\n%s", err, output)
	}
}

func ourLuaJIT(t *testing.T, settings string) {
	L := lua51.NewState(lua51.Options{Dialect: lua51.LuaJIT, IgnoreEnvironment: true})
	defer lua51.Close(L)
	vm.SetLayout(L, table.Packed)
	run(t, L, settings+" dofile '"+driver+"'")
}

// luaJITProgram also uses the dialect's extensions.
func (g *generator) luaJITProgram() string {
	g.extension = func() string {
		label := g.newName()
		return g.expand(
			"do if $a then goto "+label+" end do $S end ::"+label+":: end",
			"for i = 1, 3 do local j = i saved[i] = function() j = j + 1 return j end if $a then goto "+label+" end local k = $a log(k) ::"+label+":: end",
			"do local n = 0 ::"+label+":: local m = n saved[n + 1] = function() return m end tick() n = n + 1 do $S end if n < 3 and $a then goto "+label+" end end",
			"do for i = 1, 2 do local j = i saved[1] = function() return j end while true do tick() do $S end goto "+label+" end end ::"+label+":: end",
			`log("\x41\u{e9}\z`+"\n"+` b", 0x.8p1 * $n, 0b101 + $n)`,
			"log(xpcall(function(...) $B end, pass, $L))",
			"log(load('return gn, ...', '=inner', 't', {gn = $a})($L))",
			"log(table.move({$L}, 1, 3, 2), ('x'):rep(2, $s))",
			"log(('%q %a %.1f'):format(($s) .. '', $n, $n))",
		)
	}
	// LuaJIT keeps no trace of a tail call, and gives it another line.
	return strings.ReplaceAll(g.statements(), "return ", "return nil, ")
}

var culprit = regexp.MustCompile(`(?i)(?:global|local|upvalue|field|method) '[^']*' \((a \w+ value)\)`)

// withoutCulprits takes the variable out of each message. The two compilers
// differ in when they can name one.
func withoutCulprits(records []string) []string {
	for i := range records {
		records[i] = culprit.ReplaceAllString(records[i], "$1")
	}
	return records
}

func TestGeneratedProgramsOfLuaJIT(t *testing.T) {
	for _, mode := range []string{"run", "interleave"} {
		compareBatches(t, (*generator).luaJITProgram, func(programs []string) (got, want []string) {
			return withoutCulprits(drive(t, ourLuaJIT, mode, programs)), withoutCulprits(drive(t, luaJIT, mode, programs))
		})
	}
}

func TestGeneratedSyntaxErrorsOfLuaJIT(t *testing.T) {
	compareBatches(t, func(g *generator) string { return g.mutate(g.layOut(g.luaJITProgram())) }, func(programs []string) (got, want []string) {
		got, want = drive(t, ourLuaJIT, "compile", programs), drive(t, luaJIT, "compile", programs)
		for i := range got {
			// LuaJIT notices a stray break only at the end of its function.
			if strings.Contains(got[i], "no loop to break") && want[i] != "valid" {
				got[i] = want[i]
			}
		}
		return got, want
	})
}
