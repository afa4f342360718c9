package mirror

import (
	"reflect"
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func field(t *testing.T, of reflect.Type, name string) reflect.Type {
	t.Helper()
	f, ok := of.FieldByName(name)
	if !ok {
		t.Fatalf("%v has no field %s", of, name)
	}
	if f.Type.Kind() == reflect.Pointer {
		return f.Type.Elem()
	}
	return f.Type
}

func TestMirrorsMatchGopherLua(t *testing.T) {
	state := reflect.TypeFor[lua.LState]()
	L := lua.NewState()
	defer L.Close()
	stdin := L.GetField(L.GetGlobal("io"), "stdin").(*lua.LUserData)
	if FileOf(stdin) == nil || FileOf(L.NewUserData()) != nil {
		t.Error("FileOf does not tell a file from other userdata")
	}
	for _, c := range []struct {
		mirror, real reflect.Type
		fields       []string
	}{
		{reflect.TypeFor[Table](), reflect.TypeFor[lua.LTable](), []string{"Metatable", "array", "dict", "strdict", "keys", "k2i"}},
		{reflect.TypeFor[Upvalue](), reflect.TypeFor[lua.Upvalue](), []string{"next", "reg", "index", "value", "closed"}},
		{reflect.TypeFor[File](), reflect.TypeOf(stdin.Value).Elem(), []string{"fp", "pp", "writer", "reader", "stdout", "closed"}},
		{reflect.TypeFor[Global](), reflect.TypeFor[lua.Global](), []string{"MainThread", "CurrentThread", "Registry", "Global", "builtinMts", "tempFiles", "gccount"}},
		{reflect.TypeFor[Thread](), state, []string{"G", "Parent", "Env", "Panic", "Dead", "Options", "stop", "reg", "stack", "alloc", "currentFrame", "wrapped", "uvcache", "hasErrorFunc", "mainLoop", "ctx", "ctxCancelFn"}},
		{reflect.TypeFor[Frame](), field(t, state, "currentFrame"), []string{"Idx", "Fn", "Parent", "Pc", "Base", "LocalBase", "ReturnBase", "NArgs", "NRet", "TailCall"}},
		{reflect.TypeFor[Registers](), field(t, state, "reg"), []string{"array", "top", "growBy", "maxSize", "alloc", "handler"}},
		{reflect.TypeFor[Numbers](), field(t, state, "alloc"), []string{"size", "fptrs", "fheader", "scratchValue", "scratchValueP"}},
	} {
		if c.mirror.Size() != c.real.Size() || c.real.NumField() != len(c.fields) || c.mirror.NumField() != len(c.fields) {
			t.Errorf("%v and %v differ in size or in their number of fields", c.mirror, c.real)
			continue
		}
		for i, name := range c.fields {
			ours, theirs := c.mirror.Field(i), c.real.Field(i)
			if theirs.Name != name || ours.Offset != theirs.Offset || !alike(ours.Type, theirs.Type) {
				t.Errorf("%v.%s (%v) does not mirror %v.%s (%v)", c.mirror, ours.Name, ours.Type, c.real, theirs.Name, theirs.Type)
			}
		}
	}
}

// alike reports whether values of the two types are laid out the same way.
func alike(ours, theirs reflect.Type) bool {
	switch {
	case ours == reflect.TypeFor[words]():
		return theirs.Kind() == reflect.Interface
	case ours.Kind() == reflect.UnsafePointer:
		return theirs.Kind() == reflect.Pointer
	case ours.Kind() != theirs.Kind():
		return false
	case ours.Kind() == reflect.Func:
		return slices.EqualFunc(slices.Collect(ours.Ins()), slices.Collect(theirs.Ins()), alike) &&
			slices.EqualFunc(slices.Collect(ours.Outs()), slices.Collect(theirs.Outs()), alike)
	case ours.Kind() == reflect.Map, ours.Kind() == reflect.Slice:
		return ours == theirs
	}
	return ours.Size() == theirs.Size()
}

func TestFrameStackHasTheSameMethods(t *testing.T) {
	ours, theirs := reflect.TypeFor[FrameStack](), field(t, reflect.TypeFor[lua.LState](), "stack")
	if ours.NumMethod() != theirs.NumMethod() {
		t.Fatalf("%d methods, want %d", ours.NumMethod(), theirs.NumMethod())
	}
	for i := range ours.NumMethod() {
		if a, b := ours.Method(i), theirs.Method(i); a.Name != b.Name || !alike(a.Type, b.Type) {
			t.Errorf("%s %v does not mirror %s %v", a.Name, a.Type, b.Name, b.Type)
		}
	}
}

func TestStringConstants(t *testing.T) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	defer L.Close()
	fn, err := L.LoadString("return answer")
	if err != nil {
		t.Fatal(err)
	}
	if got := *StringConstants(fn.Proto); !slices.Equal(got, []string{"answer"}) {
		t.Errorf("got %q", got)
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
