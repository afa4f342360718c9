package debuglib

import (
	"maps"
	"weak"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// AddLuaJIT gives the open library LuaJIT's extensions.
func AddLuaJIT(L *lua.LState) {
	ids := &cellIDs{known: map[weak.Pointer[lua.Upvalue]]*lua.LUserData{}}
	arg.Extend(L, "debug", arg.Funcs{
		"getinfo":     getinfoLuaJIT,
		"getlocal":    getlocalLuaJIT,
		"getupvalue":  getupvalueLuaJIT,
		"setlocal":    setlocalLuaJIT,
		"setupvalue":  setupvalueLuaJIT,
		"upvalueid":   ids.upvalueid,
		"upvaluejoin": upvaluejoin,
	})
}

// getinfoLuaJIT adds nparams and isvararg, and names metamethods.
func getinfoLuaJIT(L *lua.LState) int {
	results := getinfo(L)
	info, ok := L.Get(-1).(*lua.LTable)
	if !ok {
		return results
	}
	thread, n := target(L)
	fn, isFunction := L.Get(n).(*lua.LFunction)
	if !isFunction {
		level := arg.Int(L, n)
		frame, _ := vm.Level(thread, level)
		fn = frame.Function
		caller, _ := vm.Level(thread, level+1)
		if event := eventAt(caller); event != "" && table.GetString(info, "namewhat") == lua.LString("") {
			table.SetString(L, info, "name", lua.LString(event))
			table.SetString(L, info, "namewhat", lua.LString("metamethod"))
		}
	}
	if table.GetString(info, "nups") != lua.LNil {
		var parameters []string
		vararg := true
		if fn != nil && !fn.IsG {
			parameters, vararg = bytecode.Parameters(fn.Proto)
		}
		table.SetString(L, info, "nparams", lua.LNumber(len(parameters)))
		table.SetString(L, info, "isvararg", lua.LBool(vararg))
	}
	return results
}

var events = map[int]string{
	lua.OP_GETGLOBAL: "__index", lua.OP_GETTABLE: "__index", lua.OP_SELF: "__index",
	lua.OP_SETGLOBAL: "__newindex", lua.OP_SETTABLE: "__newindex",
	lua.OP_ADD: "__add", lua.OP_SUB: "__sub", lua.OP_MUL: "__mul", lua.OP_DIV: "__div",
	lua.OP_MOD: "__mod", lua.OP_POW: "__pow", lua.OP_UNM: "__unm", lua.OP_LEN: "__len",
	lua.OP_CONCAT: "__concat", lua.OP_EQ: "__eq", lua.OP_LT: "__lt", lua.OP_LE: "__le",
}

// eventAt returns the metamethod that a frame's instruction may call, or "".
func eventAt(frame vm.Frame) string {
	if frame.Function == nil || frame.Function.IsG {
		return ""
	}
	return events[bytecode.At(frame.Function.Proto, frame.PC).Op()]
}

const varargName = lua.LString("(*vararg)")

// getlocalLuaJIT names the parameters of a function, and counts varargs from -1 down.
func getlocalLuaJIT(L *lua.LState) int {
	_, n := target(L)
	index := arg.Int(L, n+1)
	if fn, ok := L.Get(n).(*lua.LFunction); ok {
		if fn.IsG || index < 1 || index > int(fn.Proto.NumParameters) || bytecode.IsStripped(fn.Proto) {
			return arg.Return(L, lua.LNil)
		}
		names, _ := bytecode.Parameters(fn.Proto)
		return arg.Return(L, lua.LString(names[index-1]))
	}
	frame, _ := frameArgument(L)
	if place := frame.Vararg(-index); place != nil {
		return arg.Return(L, varargName, *place)
	}
	return getlocal(L)
}

func setlocalLuaJIT(L *lua.LState) int {
	frame, n := frameArgument(L)
	if place := frame.Vararg(-arg.Int(L, n)); place != nil {
		*place = arg.Any(L, n+1)
		return arg.Return(L, varargName)
	}
	return setlocal(L)
}

// goUpvalue returns the upvalue of a Go function that the arguments select, or nil.
func goUpvalue(L *lua.LState) *lua.Upvalue {
	if index, fn := arg.Int(L, 2), arg.Function(L, 1); fn.IsG && 1 <= index && index <= len(fn.Upvalues) {
		return fn.Upvalues[index-1]
	}
	return nil
}

func getupvalueLuaJIT(L *lua.LState) int {
	if cell := goUpvalue(L); cell != nil {
		return arg.Return(L, lua.LString(""), cell.Value())
	}
	return getupvalue(L)
}

func setupvalueLuaJIT(L *lua.LState) int {
	if cell := goUpvalue(L); cell != nil {
		cell.SetValue(arg.Any(L, 3))
		return arg.Return(L, lua.LString(""))
	}
	return setupvalue(L)
}

// upvaluePlace returns where the function in argument n keeps the upvalue that
// the next argument selects.
func upvaluePlace(L *lua.LState, n int) **lua.Upvalue {
	fn, index := arg.Function(L, n), arg.Int(L, n+1)
	if index < 1 || index > len(fn.Upvalues) {
		vm.ArgError(L, n+1, "index out of range")
	}
	return &fn.Upvalues[index-1]
}

func upvaluejoin(L *lua.LState) int {
	luaPlace := func(n int) **lua.Upvalue {
		if arg.Function(L, n).IsG {
			vm.ArgError(L, n, "Lua function expected")
		}
		return upvaluePlace(L, n)
	}
	to := luaPlace(1)
	*to = *luaPlace(3)
	return 0
}

// cellIDs gives each upvalue one userdata, for as long as the upvalue lives.
type cellIDs struct {
	known   map[weak.Pointer[lua.Upvalue]]*lua.LUserData
	sweepAt int
}

func (ids *cellIDs) upvalueid(L *lua.LState) int {
	cell := weak.Make(*upvaluePlace(L, 1))
	if ids.known[cell] == nil {
		if len(ids.known) >= ids.sweepAt {
			maps.DeleteFunc(ids.known, func(cell weak.Pointer[lua.Upvalue], _ *lua.LUserData) bool { return cell.Value() == nil })
			ids.sweepAt = 2*len(ids.known) + 64
		}
		ids.known[cell] = &lua.LUserData{Env: L.G.Global, Metatable: lua.LNil}
	}
	return arg.Return(L, ids.known[cell])
}
