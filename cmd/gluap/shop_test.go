//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// This follows the walk through examples/shop in docs/embedding.md.
func TestAttachingToTheShop(t *testing.T) {
	h := newHome(t)
	shop := h.command(testenv.Build(t, "examples/shop"), "-http", "127.0.0.1:0")
	output, err := shop.StdoutPipe()
	if err == nil {
		err = shop.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { shop.Wait() })
	greeting, _ := bufio.NewReader(output).ReadString('\n')
	address := regexp.MustCompile(`http://[\d.:]+`).FindString(greeting)
	waitForFile(h, "shop.sock")

	client := &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	get := func(path string) <-chan string {
		answer := make(chan string, 1)
		go func() {
			response, err := client.Get(address + path)
			if err != nil {
				answer <- err.Error()
				return
			}
			defer response.Body.Close()
			body, _ := io.ReadAll(response.Body)
			answer <- string(body)
		}()
		return answer
	}
	untilRunning := func() {
		for !regexp.MustCompile(`running for .* GET /pages`).MatchString(h.run("", "--attach", "shop.sock", "-e", ".states").stdout) {
		}
	}

	term, _ := h.start("--attach", "shop.sock")
	waitForPrompt(term, "[1] >")
	term.Submit(".break shop.lua:10")
	term.WaitFor("breakpoint 1 at shop.lua:10")
	stopped := get("/cart?item=pear&count=3")
	waitForPrompt(term, "[1] debug>")
	expectInOrder(t, <-get("/cart?item=apple"), "Ada owes 3")
	term.Type("request.Us\t\r")
	waitForPrompt(term, `_[1] = <*main.User> { Name = "Ada" }`, "[1] debug>")
	term.Submit("total = 0", ".delete 1", ".continue")
	waitForPrompt(term, "(1 other request passed breakpoint 1 meanwhile)", "[1] >")
	expectInOrder(t, <-stopped, "Ada owes 0")

	stuck := get("/pages?size=0")
	untilRunning()
	expectInOrder(t, h.run("", "--attach", "shop.sock", "-e", ".pause", "-e", ".bt", "-e", "size").stdout, "stopped at", "#1 examples/shop/shop.lua:22", "\n0\n")
	term.Submit(termtest.Ctrl('L')+".state 3", "dropped = true")
	waitForPrompt(term, "busy>")
	term.WaitFor("the host is busy in state 3 (GET /pages)")
	term.Send(ctrlC)
	waitForPrompt(term, "[3] >")
	term.Submit("dropped")
	waitForPrompt(term, "busy>")
	term.Submit(".pause")
	waitForPrompt(term, "[3] debug>")
	term.WaitFor("in function 'pages'")
	term.Submit("size, count = 50, 0", ".continue")
	waitForPrompt(term, "_[1] = nil", "[3] >")
	expectInOrder(t, <-stuck, " pages")

	// The service ends cleanly even while a request is stopped.
	get("/pages?size=0")
	untilRunning()
	term.Submit(".pause")
	waitForPrompt(term, "[4] debug>")
	shop.Process.Signal(syscall.SIGTERM)
	term.WaitFor("the host closed the console")
	if err := shop.Wait(); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(filepath.Join(h.dir, "shop.sock")); err == nil {
		t.Error("the socket is left")
	}
}
