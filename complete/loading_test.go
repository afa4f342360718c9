package complete_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/gluap-lua/gluap/complete"
)

// install puts modules into a folder that package.path names after the current one.
func (c *console) install(sources map[string]string) {
	c.Helper()
	folder := c.TempDir()
	for name, source := range sources {
		c.save(filepath.Join(folder, name+".lua"), source)
	}
	c.run(fmt.Sprintf("package.path = package.path .. %q", ";"+filepath.Join(folder, "?.lua")))
}

func (c *console) save(path, source string) {
	c.Helper()
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		c.Fatal(err)
	}
}

func TestLocalFilesAreNamed(t *testing.T) {
	onBothStates(t, "package.preload.built = print  package.loaded.ready = {}", func(c *console) {
		c.install(map[string]string{"library": "", "shadowed": ""})
		c.write("cleanup.lua", "shadowed.lua", "tools/wipe.lua", "built.lua", "ready.lua")
		for name, want := range map[string]string{
			"cleanup": "./cleanup.lua", "shadowed": "./shadowed.lua", "tools.wipe": "./tools/wipe.lua",
			"library": "", "built": "", "ready": "",
		} {
			if _, result := c.tab(name); result.Load != name || filepath.ToSlash(result.LoadFile) != want {
				c.Errorf("%s<Tab> loads %q from %q, want %q", name, result.Load, result.LoadFile, want)
			}
		}
	})
}

func TestOnlyAPlainUseOfAModulesNameLoadsIt(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		c.write("cleanup.lua", "Wipe.lua", "tools/wipe.lua")
		c.adds("clea", "nup")
		c.expect("x = cleanup‸ == 1", "load cleanup")
		for _, line := range []string{
			"clnp", "wip", "tools.wp",
			"function cleanu", "function cleanup", "function tools.wipe", "local function cleanup", "local a, cleanup",
			"for cleanup", "function f(cleanup", "cleanup‸ = 1", "cleanu‸p = 1", "cleanup‸, a.b = 1, 2", "t = {cleanup‸ = 1}", "tools.wipe‸ = 1",
		} {
			c.expect(line)
		}
		if _, result := c.tab("cleanup‸s"); result.Load != "" {
			c.Error("a part of a word was loaded")
		}
		c.IgnoreCase = true
		c.expect("CLEANU")
	})
}

func TestMetamethodsRunNoLocalFile(t *testing.T) {
	for name, body := range map[string]string{
		"require":        `return require(name)`,
		"caught":         `return select(2, pcall(require, name))`,
		"coroutine":      `return coroutine.wrap(function() return require(name) end)()`,
		"loader":         `return package.loaders[2](name)()`,
		"dofile":         `return dofile(name .. ".lua")`,
		"loadfile":       `return loadfile(name .. ".lua")()`,
		"loadstring":     `local f = io.open(name .. ".lua") local text = f:read("*a") f:close() return loadstring(text)()`,
		"through module": `return require("outer")`,
		"program":        `os.execute("exit 0") ran = true`,
	} {
		t.Run(name, func(t *testing.T) {
			onBothStates(t, `local require, dofile = require, dofile
				local function fetch(_, name) `+body+` end
				auto = setmetatable({}, {__index = fetch})
				listed = setmetatable({}, {__autocomplete = function() return fetch(nil, "cleanup") end})`, func(c *console) {
				c.install(map[string]string{"outer": `local ok, inner = pcall(require, "cleanup") return ok and inner or {}`})
				c.save("cleanup.lua", "ran = true return {field = 1}")
				c.expect("auto.cleanup.")
				c.expect("listed.")
				c.run(`assert(not ran and package.loaded.cleanup == nil and package.loaded.outer == nil)
					local _ = auto.cleanup
					assert(ran)`)
			})
		})
	}
}

func TestMetamethodsMayLoadInstalledModules(t *testing.T) {
	onBothStates(t, `setmetatable(_G, {__index = function(_, name) return require(name) end})`, func(c *console) {
		c.install(map[string]string{"library": `return {field = loadstring("return 1")()}`, "broken": `error("its own fault")`})
		for _, c.Options = range []complete.Options{{NoLazyLoading: true}, {NoModuleLoading: true}, {NoFileAccess: true}} {
			c.expect("library.")
		}
		c.Options = complete.Options{}
		c.adds("library.", "field")
		c.expect("broken.")
		c.run(`assert(select(2, pcall(require, "broken")):find("its own fault"))`)
	})
}
