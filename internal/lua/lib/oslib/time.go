package oslib

import (
	"math"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/number"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// maxTime is about where the year stops fitting in a C int.
const maxTime = math.MaxInt32 * 31556952

// A calendar converts between times and local dates.
type calendar struct {
	zone func() *time.Location // loaded on first use
}

func difftime(L *lua.LState) int {
	earlier := number.Truncate(arg.OptNumber(L, 2, 0))
	return arg.ReturnNumber(L, float64(number.Truncate(arg.Number(L, 1)))-float64(earlier))
}

func (c calendar) date(L *lua.LState) int {
	format, _, _ := strings.Cut(arg.OptString(L, 1, "%c"), "\x00")
	seconds := number.Truncate(arg.OptNumber(L, 2, float64(time.Now().Unix())))
	if seconds < -maxTime || seconds > maxTime {
		return arg.Return(L, lua.LNil)
	}
	t := time.Unix(seconds, 0)
	format, universal := strings.CutPrefix(format, "!")
	if universal {
		t = t.In(time.FixedZone("GMT", 0))
	} else {
		t = t.In(c.zone())
	}
	if format == "*t" {
		return arg.Return(L, dateTable(L, t))
	}
	return arg.Return(L, lua.LString(appendDate(nil, format, t)))
}

func dateTable(L *lua.LState, t time.Time) *lua.LTable {
	date := table.New(L, 0, 9)
	set := func(name string, value int) { table.SetString(L, date, name, vm.Number(L, float64(value))) }
	// This is the order in which lua5.1's pairs visits them.
	set("hour", t.Hour())
	set("min", t.Minute())
	set("wday", int(t.Weekday())+1)
	set("day", t.Day())
	set("month", int(t.Month()))
	set("year", t.Year())
	set("sec", t.Second())
	set("yday", t.YearDay())
	table.SetString(L, date, "isdst", lua.LBool(t.IsDST()))
	return date
}

func (c calendar) time(L *lua.LState) int {
	if arg.IsNil(L, 1) {
		return arg.ReturnNumber(L, float64(time.Now().Unix()))
	}
	date := arg.Table(L, 1)
	const required = -1
	field := func(name string, fallback int) int {
		if value, ok := arg.ToNumber(vm.Index(L, date, lua.LString(name))); ok {
			return int(int32(number.Truncate(value)))
		}
		if fallback == required {
			vm.Raise(L, "field '%s' missing in date table", name)
		}
		return fallback
	}
	second, minute, hour := field("sec", 0), field("min", 0), field("hour", 12)
	day, month, year := field("day", required), field("month", required), field("year", required)
	wall := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC).Unix()

	offset := wallOffset(wall, c.zone())
	if summer := vm.Index(L, date, lua.LString("isdst")); summer != lua.LNil {
		offset = seasonOffset(time.Unix(wall-offset, 0).In(c.zone()), lua.LVAsBool(summer))
	}
	seconds := wall - offset
	if seconds == -1 || seconds < -maxTime || seconds > maxTime { // -1 is C's sign of failure
		return arg.Return(L, lua.LNil)
	}
	return arg.ReturnNumber(L, float64(seconds))
}
