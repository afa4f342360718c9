package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// closingTime is how long a signal that ends the process waits for the terminal
// to be restored.
const closingTime = 500 * time.Millisecond

// watchTermination returns a context that SIGTERM and SIGHUP end. The caller
// should wind up and call finish, which then flushes and ends the process as the
// signal would have. If the caller is stuck, that happens anyway.
func watchTermination(flush func()) (ctx context.Context, finish func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals, woundUp := make(chan os.Signal, 1), make(chan struct{})
	notify(signals, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		received := <-signals
		cancel()
		select {
		case <-woundUp:
		case <-time.After(closingTime):
		}
		flush()
		dieOf(received)
	}()
	return ctx, func() {
		if ctx.Err() != nil {
			close(woundUp)
			select {}
		}
	}
}

// notify leaves alone the signals that the process was started to ignore, as nohup does.
func notify(signals chan<- os.Signal, wanted ...os.Signal) {
	for _, s := range wanted {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
}

// dieOf ends the process so that its parent sees the signal as the cause.
func dieOf(received os.Signal) {
	if received != syscall.SIGQUIT { // Go would answer that with a dump of its own stacks
		signal.Reset(received)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
			time.Sleep(closingTime)
		}
	}
	number, _ := received.(syscall.Signal)
	os.Exit(128 + int(number))
}
