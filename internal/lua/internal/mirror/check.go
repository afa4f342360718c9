package mirror

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// workingVersions are the releases of gopher-lua that pass Check.
const workingVersions = "v1.1.2"

// Check returns an error unless the gopher-lua in this program lays out its
// structs as the mirrors do. It looks only once, and only at types.
var Check = sync.OnceValue(func() error {
	if err := compareAll(); err != nil {
		return fmt.Errorf("gluap cannot use this program's gopher-lua, in which %w; it works with github.com/yuin/gopher-lua %s, and with forks that keep that version's structs", err, workingVersions)
	}
	return nil
})

func compareAll() error {
	state := reflect.TypeFor[lua.LState]()
	if err := compare(reflect.TypeFor[Thread](), state, "G Parent Env Panic Dead Options stop reg stack alloc currentFrame wrapped uvcache hasErrorFunc mainLoop ctx ctxCancelFn"); err != nil {
		return err
	}
	field := func(name string) reflect.Type {
		found, _ := state.FieldByName(name)
		return found.Type
	}
	for _, pair := range []struct {
		mirror, real reflect.Type
		fields       string
	}{
		{reflect.TypeFor[Table](), reflect.TypeFor[lua.LTable](), "Metatable array dict strdict keys k2i"},
		{reflect.TypeFor[Upvalue](), reflect.TypeFor[lua.Upvalue](), "next reg index value closed"},
		{reflect.TypeFor[Global](), reflect.TypeFor[lua.Global](), "MainThread CurrentThread Registry Global builtinMts tempFiles gccount"},
		{reflect.TypeFor[Frame](), field("currentFrame").Elem(), "Idx Fn Parent Pc Base LocalBase ReturnBase NArgs NRet TailCall"},
		{reflect.TypeFor[Registers](), field("reg").Elem(), "array top growBy maxSize alloc handler"},
		{reflect.TypeFor[Numbers](), field("alloc").Elem(), "size fptrs fheader scratchValue scratchValueP"},
	} {
		if err := compare(pair.mirror, pair.real, pair.fields); err != nil {
			return err
		}
	}
	if reflect.TypeFor[lua.LNumber]().Kind() != reflect.Float64 {
		return fmt.Errorf("%v is not a float64", reflect.TypeFor[lua.LNumber]())
	}
	return compareMethods(reflect.TypeFor[FrameStack](), field("stack"))
}

// compare checks that real has the named fields and no others, laid out as in mirror.
func compare(mirror, real reflect.Type, fields string) error {
	names := strings.Fields(fields)
	if real.Kind() != reflect.Struct || real.NumField() != len(names) || real.Size() != mirror.Size() {
		return fmt.Errorf("%v has other fields", real)
	}
	for i, name := range names {
		ours, theirs := mirror.Field(i), real.Field(i)
		if theirs.Name != name || ours.Offset != theirs.Offset || !alike(ours.Type, theirs.Type) {
			return fmt.Errorf("%v has a different field %s", real, theirs.Name)
		}
	}
	return nil
}

func compareMethods(mirror, real reflect.Type) error {
	same := mirror.NumMethod() == real.NumMethod()
	for i := 0; same && i < mirror.NumMethod(); i++ {
		ours, theirs := mirror.Method(i), real.Method(i)
		same = ours.Name == theirs.Name && alike(ours.Type, theirs.Type)
	}
	if !same {
		return fmt.Errorf("%v has other methods", real)
	}
	return nil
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
	case isMirror(ours):
		return true // it is compared in its own turn
	}
	return ours == theirs
}

func isMirror(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() == reflect.TypeFor[words]().PkgPath()
}
