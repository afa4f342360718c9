// Game runs a Lua function thirty times a second, and serves a console between
// the ticks:
//
//	go run ./examples/game &
//	go run ./cmd/gluap --attach game.sock
package main

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"syscall"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

const tick = time.Second / 30

var (
	//go:embed game.lua
	script string
	//go:embed api.json
	api []byte
)

func main() {
	socket := flag.String("socket", "game.sock", "where the console listens")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx, *socket); !errors.Is(err, context.Canceled) {
		log.Fatal(err)
	}
}

func run(ctx context.Context, socket string) error {
	L, err := newGame()
	if err != nil {
		return err
	}
	defer lua51.Close(L)

	// The console hands its jobs to the loop below, which alone uses the state.
	jobs := make(chan func())
	do := func(job func()) {
		done := make(chan struct{})
		select {
		case jobs <- func() { job(); close(done) }:
			<-done
		case <-ctx.Done():
		}
	}
	served := make(chan error)
	go func() { served <- repl.ListenAndServe(ctx, socket, L, repl.Options{Name: "game", Do: do}) }()
	fmt.Println("attach with: gluap --attach", socket)

	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			update := lua.P{Fn: L.GetGlobal("update"), Protect: true}
			if err := L.CallByParam(update, lua.LNumber(tick.Seconds())); err != nil {
				log.Print(err)
			}
		case job := <-jobs:
			job()
		case err := <-served:
			return err
		}
	}
}

func newGame() (*lua.LState, error) {
	L := lua51.NewState(lua51.Options{})
	start := time.Now()
	L.SetGlobal("engine", L.SetFuncs(L.NewTable(), map[string]lua.LGFunction{
		"uptime": func(L *lua.LState) int {
			L.Push(lua.LNumber(time.Since(start).Seconds()))
			return 1
		},
	}))
	if err := repl.Define(L, api); err != nil {
		return nil, err
	}
	// The console finds source lines through this name, from the checkout's root.
	chunk, err := lua51.Load(L, script, "@examples/game/game.lua")
	if err != nil {
		return nil, err
	}
	return L, L.CallByParam(lua.P{Fn: chunk, Protect: true})
}
