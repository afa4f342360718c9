// Package architecture tests the rules of docs/architecture.md that the compiler
// cannot enforce.
package architecture

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

const module = "github.com/gluap-lua/gluap/"

// mayImport lists what each part may use besides itself.
var mayImport = map[string]string{
	"cmd":              "repl lua51 internal/console internal/assist internal/front internal/lua internal/text",
	"repl":             "complete pretty internal/console internal/assist internal/front internal/lua internal/text",
	"internal/console": "complete pretty internal/assist internal/front internal/lua internal/text",
	"complete":         "internal/assist internal/lua internal/text",
	"pretty":           "internal/assist internal/lua internal/text",
	"internal/assist":  "internal/lua internal/text",
	"lua51":            "internal/lua",
	"internal/front":   "internal/text",
	"internal/lua":     "internal/text",
	"internal/text":    "",
	"internal/testing": "internal/lua",
	"examples":         "repl lua51 complete pretty",
}

// A pkg is what "go list" says of a package.
type pkg struct {
	ImportPath, Dir, Export string
	GoFiles, Imports        []string
}

func (p pkg) path() string { return strings.TrimPrefix(p.ImportPath, module) }

func list(t *testing.T, args ...string) (all []pkg) {
	t.Helper()
	output, err := testenv.Go(t, append([]string{"list", "-json=ImportPath,Dir,Export,GoFiles,Imports"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var p pkg
		if err := decoder.Decode(&p); err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	return all
}

func partOf(path string) string {
	folders := strings.Split(path, "/")
	if folders[0] == "internal" {
		return strings.Join(folders[:2], "/")
	}
	return folders[0]
}

func TestImportsPointOneWay(t *testing.T) {
	for _, p := range list(t, "./...") {
		part := partOf(p.path())
		allowed, known := mayImport[part]
		if part == "bench" || part == "release" {
			continue // tools, which nothing imports
		} else if !known {
			t.Errorf("%s belongs to no part", p.path())
		}
		for _, imported := range p.Imports {
			if path, ours := strings.CutPrefix(imported, module); ours && partOf(path) != part && !slices.Contains(strings.Fields(allowed), partOf(path)) {
				t.Errorf("%s imports %s", p.path(), path)
			}
		}
	}
}

// tableReaders are gopher-lua's methods that look into a table or a metatable.
// They miss the keys of the layouts that package table has of its own.
var tableReaders = map[string]string{
	"LTable": "Append ForEach Insert Len MaxN Next RawGet RawGetH RawGetInt RawGetString RawSet RawSetH RawSetInt RawSetString Remove",
	"LState": "Call CallByParam CallMeta Concat CreateTable DoFile DoString Equal FindTable ForEach GetField GetGlobal GetMetaField GetMetatable GetTable " +
		"GetTypeMetatable LessThan Load LoadFile LoadString NewTable NewTypeMetatable Next ObjLen PCall PreloadModule RawGet RawGetInt RawSet RawSetInt " +
		"Register RegisterModule SetField SetFuncs SetGlobal SetTable ToStringMeta",
}

// mayReadTables lists the files that use those on gopher-lua's own tables and threads.
var mayReadTables = []string{"internal/lua/vm/trap.go", "internal/lua/vm/invoke.go", "lua51/extras.go"}

func TestTablesAreReadInOnePlace(t *testing.T) {
	packages, exports, files := list(t, "-export", "-deps", "./cmd/gluap"), map[string]string{}, token.NewFileSet()
	for _, p := range packages {
		exports[p.ImportPath] = p.Export
	}
	config := types.Config{Importer: importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })}
	excused := 0
	for _, p := range packages {
		if !strings.HasPrefix(p.ImportPath, module) {
			continue
		}
		for _, use := range methodUses(t, config, files, p) {
			if !slices.Contains(strings.Fields(tableReaders[use.receiver]), use.method) {
				continue
			}
			if file := p.path() + "/" + filepath.Base(use.at.Filename); slices.Contains(mayReadTables, file) {
				excused++
			} else {
				t.Errorf("%s:%d: use package table or vm, not %s.%s", file, use.at.Line, use.receiver, use.method)
			}
		}
	}
	if excused == 0 {
		t.Error("the search found nothing, not even what is allowed")
	}
}

type methodUse struct {
	receiver, method string
	at               token.Position
}

// methodUses finds where p uses the methods of gopher-lua's types.
func methodUses(t *testing.T, config types.Config, files *token.FileSet, p pkg) (uses []methodUse) {
	var syntax []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(files, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		syntax = append(syntax, file)
	}
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	if _, err := config.Check(p.ImportPath, files, syntax, info); err != nil {
		t.Fatal(err)
	}
	for name, object := range info.Uses {
		if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
			if receiver, ok := strings.CutPrefix(method.Signature().Recv().Type().String(), "*github.com/yuin/gopher-lua."); ok {
				uses = append(uses, methodUse{receiver, method.Name(), files.Position(name.Pos())})
			}
		}
	}
	return uses
}
