package pretty_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/binding"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/pretty"
)

type Account struct {
	Owner   string
	Balance int
	PIN     int `lua:"-"`
	secret  string
	Parent  *Account
}

type Savings struct {
	*Account
	Rate   int
	Opened time.Time
	Tags   []string
	Limits map[string]int
}

type named struct{ Size int }

func (named) String() string { return "a named thing" }

type brokenError struct{ Code int }

func (*brokenError) Error() string { panic("broken") }

func TestGoValues(t *testing.T) {
	ada := &Account{Owner: "Ada", Balance: 42, PIN: 1234, secret: "x"}
	cyclic := &Account{Owner: "Bo"}
	cyclic.Parent = cyclic
	opened := time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)
	savings := &Savings{ada, 3, opened, []string{"a", "b", "c"}, map[string]int{"day": 5}}
	const shownAda = `<*Account> { Owner = "Ada", Balance = 42 }`
	for _, c := range []struct {
		value   any
		options pretty.Options
		want    string
	}{
		{value: ada, want: shownAda},
		{value: *ada, want: `<Account> { Owner = "Ada", Balance = 42 }`},
		{value: cyclic, want: `<*Account> { Owner = "Bo", Balance = 0, Parent = <cycle to value> }`},
		{value: []*Account{ada, nil, ada}, options: pretty.Options{Width: 200}, want: `<[]*Account> { ` + shownAda + `, nil, <same as value[1]> }`},
		{value: []any{}, want: `<[]any> {}`},
		{value: make(chan int), want: `<chan int>`},
		{value: &Savings{Rate: 1}, options: pretty.Options{Items: 1}, want: `<*Savings> { Rate = 1, ... 3 more items }`},
		{value: []*Account{ada}, options: pretty.Options{Depth: 1}, want: `<[]*Account> { <*Account> { ... } }`},
		{value: []int{1, 2, 3}, options: pretty.Options{Items: 2}, want: `<[]int> { 1, 2, ... 1 more item }`},
		{value: errors.New("no \x1b[2J funds"), want: `<*errors.errorString> no \27[2J funds`},
		{value: &brokenError{7}, want: `<*brokenError> { Code = 7 }`},
		{value: []*Account{ada}, options: pretty.Options{Style: pretty.Outline}, want: "<[]*Account>\n  - <*Account>\n    Owner: \"Ada\"\n    Balance: 42"},
	} {
		for _, b := range []binding.Binding{
			{Capital: true},
			{Capital: true, Small: true, ToString: (*lua.LUserData).String},
			{Capital: true, Strict: true, ToString: func(d *lua.LUserData) string { return fmt.Sprintf("userdata (luar): %p", d) }},
		} {
			onBothStates(func(L *lua.LState) {
				if got := show(t, L, b.Wrap(L, c.value), c.options); got != c.want {
					t.Errorf("got  %s\nwant %s", got, c.want)
				}
			})
		}
	}
	onBothStates(func(L *lua.LState) {
		b := binding.Binding{Small: true}
		want := `<*Savings> {
  owner = "Ada",
  balance = 42,
  rate = 3,
  opened = <*time.Time> 2020-01-02 03:04:05 +0000 UTC,
  tags = <[]string> { "a", "b", "c" },
  limits = <map[string]int> { ... 1 item }
}`
		if got := show(t, L, b.Wrap(L, savings), pretty.Options{}); got != want {
			t.Errorf("got %s", got)
		}
		if asked := strings.Join(b.Asked, " "); strings.Contains(asked, "secret") || strings.Contains(asked, "day") {
			t.Errorf("the binding was asked for %s", asked)
		}
	})
}

func onBothStates(test func(L *lua.LState)) {
	for _, L := range []*lua.LState{lua.NewState(), lua51.NewState(lua51.Options{IgnoreEnvironment: true})} {
		test(L)
		L.Close()
	}
}

// show leaves the name of this package out of the text.
func show(t *testing.T, L *lua.LState, value lua.LValue, options pretty.Options) string {
	t.Helper()
	text, err := pretty.Format(t.Context(), L, value, options)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(text, "pretty_test.", "")
}

func TestGoValuesWithoutABinding(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	for want, value := range map[string]any{
		"<*Account>":           &Account{Owner: "Ada"},
		"<Account>":            reflect.ValueOf(Account{}),
		"<*Account> nil":       (*Account)(nil),
		"<[]int>":              []int{1},
		"<time.Duration> 1.5s": 1500 * time.Millisecond,
	} {
		if got := show(t, L, &lua.LUserData{Value: value, Metatable: lua.LNil}, pretty.Options{}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatComesBeforeAGoValue(t *testing.T) {
	onBothStates(func(L *lua.LState) {
		ada, label := &Account{Owner: "Ada"}, ""
		b := binding.Binding{Capital: true, ToString: func(*lua.LUserData) string { return label }}
		data := b.Wrap(L, ada).(*lua.LUserData)
		for _, options := range []pretty.Options{{NoGoValues: true}, {Raw: true}} {
			if label = "<" + data.String() + ">"; show(t, L, data, options) != label || b.Asked != nil {
				t.Errorf("%+v looked inside", options)
			}
		}
		for format, wins := range map[string]bool{"Ada at %p": true, "Ada (%p)": true, "Client: %p": false, "*pretty_test.Account(%p)": false} {
			if label = fmt.Sprintf(format, ada); (show(t, L, data, pretty.Options{}) == label) != wins {
				t.Errorf("%s wins: %v", label, !wins)
			}
		}
		if got := show(t, L, b.Wrap(L, named{}), pretty.Options{}); got != "a named thing" {
			t.Error(got)
		}
		formatter := L.NewFunction(func(L *lua.LState) int { L.Push(lua.LString(data.String())); return 1 })
		options := pretty.Options{Formatters: map[*lua.LTable]lua.LValue{data.Metatable.(*lua.LTable): formatter}}
		if got := show(t, L, data, options); got != data.String() {
			t.Error(got)
		}
	})
}

func TestASlowBindingIsStopped(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	if err := L.DoString(`return {__index = function() while true do end end}`); err != nil {
		t.Fatal(err)
	}
	got := show(t, L, &lua.LUserData{Value: &Account{}, Metatable: L.Get(-1)}, pretty.Options{})
	if got != "<*Account> --[[ __index took too long ]]" {
		t.Error(got)
	}
}
