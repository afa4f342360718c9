package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/gluap-lua/gluap/internal/lua/bytecode"
	"github.com/gluap-lua/gluap/internal/lua/chunk"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

const compileUsage = `usage: gluap --compile [options] files
Options:
  -o FILE         write the chunk to FILE, not luac.out; - is standard output
  -s              leave out names and line numbers
  -p              only check the syntax, and write nothing
  -l              list the code; twice, with constants, locals and upvalues
  -v, --version   show the version
  --dialect=NAME  read the files as lua51 or luajit
  -h, --help      show this text
  --              stop reading options
  -               as a file, read standard input
`

const defaultOutput = "luac.out"

// compileFlags are what follows --compile, read as luac5.1 reads it.
type compileFlags struct {
	output           string
	listings         int
	strip, parseOnly bool
	version, help    bool
	dialect          string
	files            []string
}

func parseCompileFlags(args []string) (f compileFlags, err error) {
	f.output = defaultOutput
	switches := map[string]*bool{
		"-s": &f.strip, "-p": &f.parseOnly, "-v": &f.version, "--version": &f.version, "-h": &f.help, "--help": &f.help,
	}
	for len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != "-" {
		option := args[0]
		if args = args[1:]; option == "--" {
			break
		}
		switch name, joined, isJoined := strings.Cut(option, "="); {
		case switches[option] != nil:
			*switches[option] = true
		case option == "-l":
			f.listings++
		case name == "--dialect" && isJoined && joined != "":
			f.dialect = joined
		case option != "-o" && name != "--dialect":
			return f, fmt.Errorf("unrecognized option '%s'", option)
		case isJoined || len(args) == 0 || args[0] == "":
			return f, fmt.Errorf("'%s' needs an argument", name)
		case option == "-o":
			f.output, args = args[0], args[1:]
		default:
			f.dialect, args = args[0], args[1:]
		}
	}
	if f.files = args; len(args) == 0 && (f.listings > 0 || f.parseOnly) {
		f.files, f.parseOnly = []string{defaultOutput}, true
	}
	if onlyVersion := f.version && !f.strip && f.output == defaultOutput; len(f.files) == 0 && !onlyVersion && !f.help {
		return f, errors.New("no input files given")
	}
	return f, nil
}

// compileFiles does the job of luac5.1.
func compileFiles(outer flags) (status int) {
	f, err := parseCompileFlags(outer.args[outer.compile+1:])
	switch {
	case err != nil:
		complain(err)
		fmt.Fprint(os.Stderr, compileUsage)
		return 1
	case f.help:
		fmt.Print(compileUsage)
		return 0
	case f.dialect != "":
		outer.dialectName = f.dialect
	}
	dialect, err := outer.chooseDialect()
	if err == nil {
		err = f.run(dialect)
	}
	if err != nil {
		complain(err)
		return 1
	}
	return 0
}

func (f compileFlags) run(dialect syntax.Dialect) error {
	if f.version {
		fmt.Println(banner(dialect))
	}
	if len(f.files) == 0 {
		return nil
	}
	chunks := make([]*bytecode.Function, len(f.files))
	for i, path := range f.files {
		var err error
		if chunks[i], err = compileFile(dialect, path); err != nil {
			return err
		}
	}
	all, err := chunk.Combine(chunks)
	if err != nil {
		return err
	}
	if f.listings > 0 {
		if err := chunk.List(os.Stdout, all, f.listings > 1); err != nil {
			return compile.FileError("write", "stdout", err)
		}
	}
	if f.parseOnly {
		return nil
	}
	return writeOutput(f.output, chunk.Write(all, f.strip))
}

// compileFile reads source or a precompiled chunk. The path "-" is standard input.
func compileFile(dialect syntax.Dialect, path string) (*bytecode.Function, error) {
	chunkName := "@" + path
	if path == "-" {
		chunkName = "=stdin"
	}
	saved, err := readCode(path, path == "-")
	if err != nil {
		return nil, err
	}
	code, err := compile.Decode(saved)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", chunkName[1:], err)
	}
	return compile.Code(dialect, code, chunkName, func() {})
}
