package main

import (
	"errors"
	"fmt"
	"net"
	"os"

	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/front/history"
	"github.com/gluap-lua/gluap/internal/front/remote"
	"github.com/gluap-lua/gluap/internal/front/terminal"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/text/display"
	"github.com/gluap-lua/gluap/internal/text/tty"
)

// attach runs a prompt, or the code on the command line, in another program.
func attach(f flags) (status int) {
	options := remote.ClientOptions{NoColor: f.noColor, Quiet: true}
	if f.interactive || tty.IsTerminal(os.Stdin) {
		options.History, options.Quiet = history.DefaultPath(), false
	}
	var err error
	if options.Scripts, err = remoteScripts(f); err != nil {
		complain(err)
		return 1
	}
	conn, err := net.Dial("unix", f.attach)
	if err != nil {
		if call, ok := errors.AsType[*os.SyscallError](err); ok {
			err = call.Err
		}
		complain(fmt.Errorf("cannot attach to %s: %w", f.attach, err))
		return 1
	}
	ctx, finish := watchTermination(func() {})
	status, err = remote.Attach(ctx, conn, terminal.New(nil, nil, nil, input.Language), options)
	finish()
	if err != nil {
		complain(err)
	}
	return status
}

func remoteScripts(f flags) (scripts []string, err error) {
	for _, s := range f.steps {
		if s.isModule {
			s.text = "require " + display.Quote(s.text)
		}
		scripts = append(scripts, s.text)
	}
	if f.script == 0 {
		return scripts, nil
	}
	saved, err := readCode(f.scriptPath())
	if err != nil {
		return nil, err
	}
	source, err := compile.Decode(saved)
	return append(scripts, source), err
}
