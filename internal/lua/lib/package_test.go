package lib_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/lua/lib/builtin"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/lua51"
)

func TestSearchPaths(t *testing.T) {
	needLinux(t)
	home := t.TempDir()
	rocks := filepath.Join(home, ".luarocks", "share", "lua", "5.1")
	if err := errors.Join(os.MkdirAll(rocks, 0o755), os.WriteFile(rocks+"/rock.lua", []byte("\ufeffreturn 'found'\r\n"), 0o644)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("HOME", home)
	t.Setenv("LUA_PATH", "first/?.lua;;last/?.lua")

	ignoring := lua51.NewState(lua51.Options{IgnoreEnvironment: true})
	defer lua51.Close(ignoring)
	usual, _ := evaluate(t, t.Context(), ignoring, vm.Options{}, `return package.path`)
	for _, template := range []string{"./?.lua;" + rocks, ";/usr/local/share/lua/5.1/?.lua;", ";/usr/share/lua/5.1/?/init.lua"} {
		if !strings.Contains(usual, template) {
			t.Errorf("the default path %q lacks %q", usual, template)
		}
	}
	L := newState(t)
	expect(t, L, `return package.path`, "first/?.lua;"+usual+";last/?.lua")
	expect(t, L, `return require "rock"`, "found")
}

func TestCModulesAreNamed(t *testing.T) {
	needLinux(t)
	t.Chdir(t.TempDir())
	L := newState(t)
	expect(t, L, `package.path, package.cpath = "", "./?.so" return io.open("native.so", "w"):close()`, "true")
	const reason = "it is a C module, and gluap cannot load C modules (built in: bit, cjson, cjson.safe, lfs, lpeg, system.core, term.core)"
	expect(t, L, `require "native"`, "error loading module 'native' from file './native.so':\n\t"+reason)
	expect(t, L, `return select(2, pcall(require, "native.part")):match("[^\t]*$")`, "no module 'native.part' in file './native.so': "+reason)
	expect(t, L, `return select(2, package.loadlib("./native.so", "f"))`, "./native.so: "+reason)
}

func TestBuiltInModulesStandWhereCModulesDo(t *testing.T) {
	t.Chdir(t.TempDir())
	for module := range builtin.All() {
		L := newState(t)
		expect(t, L, `name, package.path = "`+module.Name+`", "./?.lua" return package.loaded[name] or _G[name]`, "nil")
		expect(t, L, `return type(package.loaders[3](name)) .. " " .. type(require(name))`, "function table")

		file := filepath.FromSlash(strings.ReplaceAll(module.Name, ".", "/") + ".lua")
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o755), os.WriteFile(file, []byte("return 'own'"), 0o644)); err != nil {
			t.Fatal(err)
		}
		expect(t, L, `package.loaded[name] = nil return require(name)`, "own")
		expect(t, L, `package.loaded[name], package.preload[name] = nil, string.upper return require(name)`, strings.ToUpper(module.Name))
	}
}

func TestTakingAModuleOutOfPreloadWithholdsIt(t *testing.T) {
	L := newState(t)
	expect(t, L, `package.preload.lfs, package.path, package.cpath = nil, "", "" return (pcall(require, "lfs"))`, "false")
	expect(t, L, `package.loaders, package.path = {package.loaders[1]}, nil return require("bit").bor(1, 2)`, "3")
}
