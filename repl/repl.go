// Package repl is an interactive console for any gopher-lua state.
package repl

import "github.com/gluap-lua/gluap/internal/console"

type (
	Console   = console.Console
	Options   = console.Options
	ColorMode = console.ColorMode
	Command   = console.Command
	Result    = console.Result
	Value     = console.Value
)

const (
	ColorAuto   = console.ColorAuto
	ColorNever  = console.ColorNever
	ColorAlways = console.ColorAlways
)

var (
	New            = console.New
	Define         = console.Define
	Serve          = console.Serve
	ListenAndServe = console.ListenAndServe
)
