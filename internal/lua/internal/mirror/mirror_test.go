package mirror

import (
	"reflect"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestMirrorsMatchGopherLua(t *testing.T) {
	if err := Check(); err != nil {
		t.Fatal(err)
	}
	L := lua.NewState()
	defer L.Close()
	if FileOf(L.GetField(L.GetGlobal("io"), "stdin")) == nil || FileOf(L.NewUserData()) != nil {
		t.Error("FileOf does not tell a file from other userdata")
	}
}

func TestEveryKindOfChangeIsNoticed(t *testing.T) {
	type original struct {
		A int32
		B *lua.LTable
	}
	for name, changed := range map[string]reflect.Type{
		"a field in the padding": reflect.TypeOf(struct {
			A, Extra int32
			B        *lua.LTable
		}{}),
		"another name": reflect.TypeOf(struct {
			A int32
			C *lua.LTable
		}{}),
		"another pointer": reflect.TypeOf(struct {
			A int32
			B *lua.LFunction
		}{}),
		"no struct": reflect.TypeFor[string](),
	} {
		if compare(reflect.TypeFor[original](), changed, "A B") == nil {
			t.Errorf("%s passed", name)
		}
	}
}

func TestNumbersKeepTheirValues(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	var values []lua.LValue
	for i := range 200 {
		values = append(values, Number(L, float64(i)/2))
	}
	for i, v := range values {
		if v != lua.LNumber(i)/2 {
			t.Fatalf("number %d is %v", i, v)
		}
	}
}
