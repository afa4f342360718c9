package vm_test

import (
	"fmt"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func TestAskReachesAnEndlessLoop(t *testing.T) {
	for _, source := range []string{
		"started()\nwhile true do end",
		"started()\nlocal function f() return f() end f()",
		"started()\ncoroutine.wrap(function() repeat until false end)()",
		"started()\nfor _ in function() return 1 end do end",
	} {
		eachState(t, func(t *testing.T, L *lua.LState) {
			stock, _ := L.LoadString(source)
			watch := vm.NewWatch(L)
			for _, function := range []*lua.LFunction{stock, load(t, L, source)} {
				watch.Begin()
				L.SetContext(patient(t))
				register(L, "started", func(*lua.LState) {
					go watch.Ask(func(thread *lua.LState) {
						vm.Throw(thread, lua.LString(fmt.Sprint("line ", vm.Stack(thread)[0].Line > 0)))
					})
				})
				err := L.CallByParam(lua.P{Fn: function, Protect: true})
				L.RemoveContext()
				watch.End()
				if text := err.(*lua.ApiError).Object.String(); len(text) < 9 || text[len(text)-9:] != "line true" {
					t.Errorf("%s: %v", source, err)
				}
			}
		})
	}
}

func TestADroppedAskNeverRuns(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		watch, fail := vm.NewWatch(L), func(*lua.LState) { t.Error("an old ask has run") }
		watch.Begin()
		expect(t, watch.Ask(fail), "true")
		watch.DropAsks()
		hostRun(t, L, "for i = 1, 2 do end")
		watch.End()
	})
}

func TestStockCodeWithoutAContextIsDeaf(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	watch := vm.NewWatch(L)
	var answers []bool
	register(L, "ask", func(*lua.LState) { answers = append(answers, watch.Ask(func(*lua.LState) {})) })
	watch.Begin()
	if err := L.DoString("ask()"); err != nil {
		t.Fatal(err)
	}
	hostRun(t, L, "ask()")
	watch.End()
	expect(t, answers, "[false true]")
}

func TestTheLineFilterIsAskedOnceForEachFunction(t *testing.T) {
	eachState(t, func(t *testing.T, L *lua.LState) {
		var lines, asked []int
		vm.SetLineHook(L, func(_ *lua.LState, _ *lua.LFunction, line int) { lines = append(lines, line) })
		vm.SetLineFilter(L, func(proto *lua.FunctionProto) bool {
			asked = append(asked, proto.LineDefined)
			return proto.LineDefined == 2
		})
		hostRun(t, L, "local function other() return 1 end\nlocal function wanted()\nother()\nend\nfor i = 1, 2 do wanted() end")
		vm.SetLineHook(L, nil)
		expect(t, [][]int{lines, asked}, "[[3 4 3 4] [0 2 1]]")
	})
}

func TestYieldingAnywhere(t *testing.T) {
	const prelude = `local yield = coroutine.yield
		local function event() return yield("in") end
		local meta = {__index = event, __newindex = event, __add = event, __unm = event, __concat = event, __eq = event, __lt = event}
		local a, b = setmetatable({}, meta), setmetatable({}, meta) `
	for code, want := range map[string]string{
		"return a.x, a + 1, -a":                                                     "in in in 1 2 3",
		"a.x = 1 return 'x' .. a .. b .. 'y'":                                       "in in in x3",
		"return a == b, a < b, a <= b":                                              "in in in true true false",
		"for i in event do if i > 1 then return i end end":                          "in in 2",
		"return pcall(function() return event(), event() end)":                      "in in true 1 2",
		"return pcall(pcall, function() event() error('x', 0) end)":                 "in true false x",
		"return xpcall(function() error(a.x, 0) end, function(e) return e + 1 end)": "in false 2",
		"pcall(event) return pcall(table.sort, {1, 2}, event)":                      "in false attempt to yield across C-call boundary",
	} {
		L := lua51.NewState(lua51.Options{})
		vm.YieldAnywhere(L)
		body := load(t, L, prelude+code)
		thread, _ := L.NewThread()
		for _, co := range []*lua.LState{vm.NewCoroutine(L, body), thread} {
			got := ""
			for i, state := 0, lua.ResumeYield; state == lua.ResumeYield; i++ {
				var values []lua.LValue
				var err error
				if state, err, values = L.Resume(co, body, lua.LNumber(i)); err != nil {
					t.Fatalf("%s: %v", code, err)
				}
				for _, value := range values {
					got += " " + value.String()
				}
			}
			expect(t, code+got, code+" "+want)
		}
		L.Close()
	}
}
