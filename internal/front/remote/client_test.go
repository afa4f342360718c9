package remote

import (
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/front/terminal"
)

// An impatient user presses Ctrl-C twice a second.
type impatient struct {
	*terminal.Terminal
	presses int
}

func (u *impatient) Listen(interrupt func()) (stop func()) {
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		for {
			select {
			case <-time.After(time.Second / 2):
				u.presses++
				interrupt()
			case <-quit:
				return
			}
		}
	}()
	return func() { close(quit); <-done }
}

// anyText is the language in which each line is an input.
func anyText(front.Prompt) front.Language { return front.Language{} }

func TestCtrlCLeavesAHostThatIsStuck(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		conn, host := net.Pipe()
		go io.Copy(io.Discard, host)
		go io.WriteString(host, hello)
		user := &impatient{Terminal: terminal.New(strings.NewReader(""), io.Discard, nil, anyText)}
		if status, err := Attach(t.Context(), conn, user, ClientOptions{}); status != 1 || err != errHostStuck || user.presses != 6 {
			t.Errorf("got %d, %v after %d presses", status, err, user.presses)
		}
	})
}
