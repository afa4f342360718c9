package repl

import (
	"context"
	"net"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console"
	"github.com/gluap-lua/gluap/internal/front/remote"
	"github.com/gluap-lua/gluap/internal/lua/vm"
)

// ListenAndServe offers consoles on L to "gluap --attach path" until ctx ends,
// and then returns its error. Only the process's user can open the socket, and
// whoever does has full access to the state. A stale socket at path is replaced,
// but no other file is. The socket is removed at the end.
func ListenAndServe(ctx context.Context, path string, L *lua.LState, options Options) error {
	if err := vm.Compatible(); err != nil {
		return err
	}
	listener, err := remote.Listen(path)
	if err != nil {
		return err
	}
	return Serve(ctx, listener, L, options)
}

// Serve is ListenAndServe on a listener, which it closes. It checks nobody's
// identity: the listener must. Each client gets a console of its own, made from
// options, whose streams, History and OnExit are not used. Without options.Do,
// clients take turns with the state.
func Serve(ctx context.Context, listener net.Listener, L *lua.LState, options Options) error {
	if err := vm.Compatible(); err != nil {
		listener.Close()
		return err
	}
	return console.NewServerOn(L, options.config()).Serve(ctx, listener)
}
