// Shop is an HTTP service whose handlers are Lua, run in a pool of states, with a
// console on all of them:
//
//	go run ./examples/shop &
//	go run ./cmd/gluap --attach shop.sock
package main

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/signal"
	"reflect"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/lua51"
	"github.com/gluap-lua/gluap/repl"
)

const poolSize = 4

//go:embed shop.lua
var script string

// A Request is what a Lua handler gets.
type Request struct {
	Path  string
	User  *User
	query url.Values
}

// Query returns a parameter of the URL, or "".
func (r *Request) Query(name string) string { return r.query.Get(name) }

// A User is whoever sent a request.
type User struct{ Name string }

type shop struct {
	free    chan *lua.LState
	console *repl.Server
}

func main() {
	address := flag.String("http", "localhost:8080", "where the service listens")
	socket := flag.String("socket", "shop.sock", "where the console listens")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx, *address, *socket); !errors.Is(err, context.Canceled) {
		log.Fatal(err)
	}
}

func run(ctx context.Context, address, socket string) error {
	s := &shop{free: make(chan *lua.LState, poolSize), console: repl.NewServer(repl.Options{Name: "shop"})}
	for range poolSize {
		if err := s.addState(); err != nil {
			return err
		}
	}
	defer s.closeStates()

	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	web := &http.Server{Handler: s}
	defer web.Close() // which ends the contexts of the requests, and so their code
	go web.Serve(listener)

	fmt.Printf("serving http://%s; attach with: gluap --attach %s\n", listener.Addr(), socket)
	return s.console.ListenAndServe(ctx, socket)
}

func (s *shop) addState() error {
	L := lua51.NewState(lua51.Options{})
	defer s.console.Use(L, "start")()
	// The console finds source lines through this name, from the checkout's root.
	chunk, err := lua51.Load(L, script, "@examples/shop/shop.lua")
	if err != nil {
		return err
	}
	s.free <- L
	return L.CallByParam(lua.P{Fn: chunk, Protect: true})
}

func (s *shop) closeStates() {
	for range poolSize {
		L := <-s.free
		s.console.Remove(L)
		L.Close()
	}
}

func (s *shop) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	L := <-s.free
	defer func() { s.free <- L }()
	done := s.console.Use(L, r.Method+" "+r.URL.Path)
	defer done()
	L.SetContext(r.Context())
	defer L.RemoveContext()

	handler := L.GetField(L.GetGlobal("routes"), r.URL.Path)
	if handler == lua.LNil {
		http.NotFound(w, r)
		return
	}
	query := r.URL.Query()
	request := &Request{Path: r.URL.Path, User: &User{Name: cmp.Or(query.Get("user"), "Ada")}, query: query}
	if err := L.CallByParam(lua.P{Fn: handler, NRet: 1, Protect: true}, wrap(L, reflect.ValueOf(request))); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	fmt.Fprintln(w, L.Get(-1))
	L.Pop(1)
}
