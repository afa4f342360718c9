package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front/history"
	"github.com/gluap-lua/gluap/internal/lua/stdio"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
	"github.com/gluap-lua/gluap/internal/lua/table"
	"github.com/gluap-lua/gluap/internal/lua/vm"
	"github.com/gluap-lua/gluap/internal/text/tty"
	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

// promptMemoryLimit, in MiB, stops a runaway input before it takes the machine.
const promptMemoryLimit = 2048

// An interpreter does what the flags ask of one Lua state.
type interpreter struct {
	flags
	dialect syntax.Dialect
	ctx     context.Context
	L       *lua.LState
	streams *stdio.Streams
	console *repl.Console
	ceiling int64 // on the heap, in bytes, or 0

	// interruptible is set while a chunk runs that has not had a Ctrl-C yet.
	interruptible atomic.Bool
}

func interpret(f flags, dialect syntax.Dialect) (status int) {
	tuneProcess()
	L := lua51.NewState(lua51.Options{
		Dialect:         lua51.Dialect(dialect.String()),
		StandardGlobals: true, BufferOutput: true, IgnoreEnvironment: f.ignoreEnvironment,
	})
	vm.SetLayout(L, table.Packed) // which only a program without foreign bindings can have
	in := &interpreter{flags: f, dialect: dialect, L: L, streams: stdio.Of(L), ceiling: memoryCeiling()}
	var finish func()
	in.ctx, finish = watchTermination(in.flush)

	// With nothing else to do, standard input is the prompt or the program.
	idle := f.script == 0 && !f.hasCode() && !f.version && !f.interactive
	in.interactive = f.interactive || idle && tty.IsTerminal(os.Stdin)
	in.console = repl.New(L, in.consoleOptions())
	in.console.Preload()
	in.watchInterrupts()

	err := in.runAll(idle && !in.interactive)
	finish()
	if err != nil {
		in.flush()
		if err != errReported {
			complain(err)
		}
		status = 1
	}
	in.interruptible.Store(false)
	lua51.Close(L)
	return status
}

func (in *interpreter) flush() { in.streams.FlushWithin(closingTime) }

func (in *interpreter) consoleOptions() repl.Options {
	options := repl.Options{
		History:         history.DefaultPath(),
		MemoryLimit:     promptMemoryLimit,
		PostMortem:      in.postMortem || in.debug,
		StopsOnTerminal: true,
		OnExit:          in.streams.Exit,
	}
	if in.ceiling > 0 {
		options.MemoryLimit = int(min(promptMemoryLimit, in.ceiling>>20))
	}
	if !tty.IsTerminal(os.Stdin) {
		options.Stdin = stdio.Stdin(in.L) // the prompt and io.read take turns with one buffer
	}
	if in.noColor {
		options.Color = repl.ColorNever
	}
	if !in.noRC && (in.interactive || in.debug || in.postMortem) {
		options.RCFile = findRC()
	}
	return options
}

// findRC never looks in the current folder, whose files may be anybody's.
func findRC() string {
	home, _ := os.UserHomeDir()
	config := os.Getenv("XDG_CONFIG_HOME")
	if !filepath.IsAbs(config) {
		config = filepath.Join(home, ".config")
	}
	for _, path := range []string{
		filepath.Join(config, "gluap", "rc.lua"),
		filepath.Join(home, ".luaprc.lua"),
		filepath.Join(home, ".config", "luaprc.lua"),
	} {
		if _, err := os.Stat(path); filepath.IsAbs(path) && (err == nil || os.IsPermission(err)) {
			return path
		}
	}
	return ""
}

// watchInterrupts treats Ctrl-C as lua5.1 does outside its prompt: the first is
// an error in the running chunk, and any other ends the process. So does Ctrl-\,
// unless a prompt is open, which no stray key should end. Under --debug, Ctrl-C
// stops the script in its frame.
func (in *interpreter) watchInterrupts() {
	signals := make(chan os.Signal, 1)
	notify(signals, os.Interrupt, syscall.SIGQUIT)
	go func() {
		for received := range signals {
			switch {
			case in.console.Prompting() || in.streams.Executing(): // it is meant for them
			case received == os.Interrupt && in.console.Pause():
			case received == os.Interrupt && in.interruptible.Swap(false):
				vm.Interrupt(in.L)
			default:
				in.flush()
				dieOf(received)
			}
		}
	}()
}

func (in *interpreter) runAll(stdinIsProgram bool) error {
	if in.dialect == syntax.LuaJIT {
		in.setArg() // LUA_INIT and -e may read and change it
	}
	if err := in.runInit(); err != nil {
		return err
	}
	if in.interactive {
		in.streams.Flush()
		fmt.Fprintln(os.Stderr, banner(in.dialect)+"  Type .help for help.")
		in.interruptible.Store(true)
		in.console.LoadRC(in.ctx)
	} else if in.version {
		fmt.Fprintln(os.Stderr, banner(in.dialect))
	}
	for _, s := range in.steps {
		if err := in.runStep(s); err != nil {
			return err
		}
	}
	if in.script != 0 {
		if err := in.runScript(); err != nil {
			return err
		}
	}
	switch {
	case in.interactive:
		in.interruptible.Store(false)
		return in.console.Run(in.ctx)
	case stdinIsProgram:
		return in.runLoaded(loadScript(in.L, "", true))
	}
	return nil
}

func (in *interpreter) runInit() error {
	for _, name := range []string{"LUA_INIT_5_1", "LUA_INIT"} {
		code, found := os.LookupEnv(name)
		if !found || in.ignoreEnvironment {
			continue
		}
		if path, isFile := strings.CutPrefix(code, "@"); isFile {
			return in.runLoaded(loadScript(in.L, path, false))
		}
		return in.runLoaded(loadCode(in.L, code, "="+name))
	}
	return nil
}

func (in *interpreter) runStep(s step) error {
	if s.isModule {
		return in.call(table.GetString(in.L.G.Global, "require"), lua.LString(s.text))
	}
	return in.runLoaded(loadCode(in.L, s.text, "=(command line)"))
}

// setArg counts from the script's name or, without one, from the end.
func (in *interpreter) setArg() {
	zero := cmp.Or(in.script, len(in.args))
	arg := table.New(in.L, max(len(in.args)-zero-1, 0), zero+1)
	for i, text := range in.args {
		table.Set(in.L, arg, lua.LNumber(i-zero), lua.LString(text))
	}
	table.SetString(in.L, in.L.G.Global, "arg", arg)
}

// scriptArguments returns the list in arg, which earlier code may have changed.
func (in *interpreter) scriptArguments() (args []lua.LValue) {
	if arg, ok := table.GetString(in.L.G.Global, "arg").(*lua.LTable); ok {
		for table.GetInt(arg, len(args)+1) != lua.LNil {
			args = append(args, table.GetInt(arg, len(args)+1))
		}
	}
	return args
}

func (in *interpreter) runScript() error {
	if in.dialect != syntax.LuaJIT {
		in.setArg()
	}
	args := in.scriptArguments()
	path, isStdin := in.scriptPath()
	script, err := loadScript(in.L, path, isStdin)
	if err != nil {
		return err
	}
	if in.debug {
		return in.callWith(in.console.Debug, script, args)
	}
	return in.call(script, args...)
}

func (in *interpreter) runLoaded(chunk *lua.LFunction, err error) error {
	if err != nil {
		return err
	}
	return in.call(chunk)
}

func (in *interpreter) call(fn lua.LValue, args ...lua.LValue) error {
	if in.postMortem {
		return in.callWith(in.console.Call, fn, args)
	}
	in.interruptible.Store(true)
	defer in.interruptible.Store(false)
	hint := ""
	options := vm.Options{MemoryLimit: in.ceiling, OnError: func(thread *lua.LState, value lua.LValue) { hint = hintFor(thread, value) }}
	if _, failure := vm.CallWith(in.ctx, in.L, options, fn, args...); failure != nil {
		return withHint(in.uncaught(failure), hint)
	}
	return nil
}

// callWith leaves reporting to a method of the console.
func (in *interpreter) callWith(call func(context.Context, lua.LValue, ...lua.LValue) ([]lua.LValue, error), fn lua.LValue, args []lua.LValue) error {
	in.interruptible.Store(true)
	defer in.interruptible.Store(false)
	if _, err := call(in.ctx, fn, args...); err != nil {
		return errReported
	}
	return nil
}
