package terminal

import (
	"os"
	"os/signal"

	"github.com/gluap-lua/gluap/internal/text/tty"
)

// Listen catches SIGINT, which is what Ctrl-C becomes while code runs with the
// terminal in its normal mode. A console on other streams leaves signals alone.
func (t *Terminal) Listen(interrupt func()) (stop func()) {
	if !t.traits.Interactive && !tty.IsProcessInput(t.stdin) || signal.Ignored(os.Interrupt) {
		return func() {}
	}
	signals, done := make(chan os.Signal, 1), make(chan struct{})
	t.interrupt, t.signals = interrupt, signals
	signal.Notify(signals, os.Interrupt)
	go func() {
		defer close(done)
		for range signals {
			interrupt()
		}
	}()
	return func() {
		t.editor.WatchTypeAhead(nil)
		t.interrupt, t.signals = nil, nil
		signal.Stop(signals)
		close(signals)
		<-done
	}
}

// pauseListening gives SIGINT back to the process while the console waits on a
// pipe, where there is no input to clear.
func (t *Terminal) pauseListening() (resume func()) {
	if t.signals == nil || t.traits.Interactive {
		return func() {}
	}
	signal.Stop(t.signals)
	return func() { signal.Notify(t.signals, os.Interrupt) }
}
