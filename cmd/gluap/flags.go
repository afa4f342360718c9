package main

import (
	"errors"
	"fmt"
	"strings"
)

const usage = `usage: gluap [options] [script [args]]
Options:
  -e CODE        run CODE
  -l NAME        require the module NAME
  -i             open the prompt after the script
  -v, --version  show the version
  -E             ignore LUA_INIT, LUA_PATH, LUA_CPATH and GLUAP_DIALECT
  -p             use no colour
  --no-rc        load no rc file
  --dialect=NAME read and run code as lua51 (the default) or luajit
  --debug        stop before the script's first line
  --post-mortem  open a prompt in the frame of an uncaught error
  --check        check the syntax of the files that follow, and run nothing
  --compile      do the job of luac5.1 with the rest; see --compile --help
  --attach PATH  use the console of the program that listens on the socket PATH
  -h, --help     show this text
  --             stop reading options
  -              run standard input as the script
`

// flags are the command line, read as lua5.1 reads it: options end at the script.
type flags struct {
	steps       []step // in order
	interactive bool
	version     bool
	help        bool

	ignoreEnvironment, noColor, noRC bool
	debug, postMortem, check         bool
	attach, dialectName              string

	args    []string // the whole command line
	script  int      // the script's index in args, or 0
	compile int      // that of --compile, or 0
}

// A step is one -e or -l.
type step struct {
	isModule bool
	text     string
}

func parseFlags(args []string) (flags, error) {
	f := flags{args: args}
	switches := map[string]*bool{
		"-i": &f.interactive, "-v": &f.version, "--version": &f.version, "-h": &f.help, "--help": &f.help,
		"-E": &f.ignoreEnvironment, "-p": &f.noColor, "--no-rc": &f.noRC,
		"--debug": &f.debug, "--post-mortem": &f.postMortem, "--check": &f.check,
	}
	for i := 1; i < len(args) && f.script == 0 && f.compile == 0; i++ {
		option := args[i]
		// value returns what is joined to the option, or else the next argument.
		value := func(joined string) (string, error) {
			if joined != "" {
				return joined, nil
			}
			if i++; i == len(args) {
				return "", fmt.Errorf("'%s' needs an argument", option)
			}
			return args[i], nil
		}
		var err error
		switch name, joined, _ := strings.Cut(option, "="); {
		case option == "-" || !strings.HasPrefix(option, "-"):
			f.script = i
		case option == "--":
			if i+1 < len(args) {
				f.script = i + 1
			}
		case switches[option] != nil:
			*switches[option] = true
		case option == "--compile":
			f.compile = i
		case name == "--dialect":
			if f.dialectName, err = value(joined); err == nil && (f.dialectName == "" || option == "--dialect=") {
				err = errors.New("'--dialect' needs an argument")
			}
		case name == "--attach":
			if f.attach, err = value(joined); err == nil && f.attach == "" {
				err = errors.New("'--attach' needs a path")
			}
		case option[1] == 'e' || option[1] == 'l':
			next := step{isModule: option[1] == 'l'}
			next.text, err = value(option[2:])
			f.steps = append(f.steps, next)
		default:
			err = fmt.Errorf("unrecognized option '%s'", option)
		}
		if err != nil {
			return f, err
		}
	}
	return f, f.conflict()
}

func (f flags) conflict() error {
	switch {
	case f.help:
		return nil
	case f.check && f.script == 0:
		return errors.New("'--check' needs a file")
	case f.check && (len(f.steps) > 0 || f.interactive || f.debug || f.postMortem || f.attach != ""):
		return errors.New("'--check' runs nothing, so it takes only files")
	case f.compile != 0 && (len(f.steps) > 0 || f.interactive || f.version || f.noColor || f.debug || f.postMortem || f.attach != ""):
		return errors.New("'--compile' takes its own options, after it")
	case f.attach != "" && f.dialectName != "":
		return errors.New("'--attach' takes no --dialect, since the host chooses that")
	case f.debug && f.script == 0:
		return errors.New("'--debug' needs a script")
	case f.attach != "" && (f.debug || f.postMortem || f.script != 0 && f.script < len(f.args)-1):
		return errors.New("'--attach' takes no --debug, --post-mortem or script arguments")
	case f.attach != "" && f.interactive && (len(f.steps) > 0 || f.script != 0):
		return errors.New("'--attach' runs code or opens a prompt, but not both")
	}
	return nil
}

// scriptPath returns the script's name. After "--", even "-" is a file.
func (f flags) scriptPath() (path string, isStdin bool) {
	path = f.args[f.script]
	return path, path == "-" && f.args[f.script-1] != "--"
}

func (f flags) hasCode() bool {
	for _, s := range f.steps {
		if !s.isModule {
			return true
		}
	}
	return false
}
