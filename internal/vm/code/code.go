// Package code decodes the instructions that the vm package looks at.
package code

import lua "github.com/yuin/gopher-lua"

type Instruction uint32

func (i Instruction) Op() int { return int(i >> 26) }
func (i Instruction) A() int  { return int(i>>18) & 0xff }
func (i Instruction) B() int  { return int(i) & 0x1ff }
func (i Instruction) C() int  { return int(i>>9) & 0x1ff }

func IsHelperCall(*lua.FunctionProto, int) bool { return false }

func CallName(p *lua.FunctionProto, pc int) (string, string) {
	for _, call := range p.DbgCalls {
		if call.Pc == pc && call.Name != "?" {
			return call.Name, "global"
		}
	}
	return "", ""
}

func Culprit(_ *lua.FunctionProto, _, _ int, v lua.LValue) string {
	return "a " + v.Type().String() + " value"
}

func ActiveLocals(p *lua.FunctionProto, pc int) (names []string) {
	for _, local := range p.DbgLocals {
		if local.StartPc <= pc && pc <= local.EndPc {
			names = append(names, local.Name)
		}
	}
	return names
}
