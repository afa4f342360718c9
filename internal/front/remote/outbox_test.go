package remote

import (
	"net"
	"strings"
	"testing"
)

// received lets write fill an outbox that nobody reads, and then reads it all.
func received(t *testing.T, write func(o *outbox)) (output map[kind]string, messages int) {
	ours, theirs := net.Pipe()
	defer ours.Close()
	o := newOutbox(ours, func(err error) { t.Error(err) })
	write(o)
	o.close(message{Type: kindBye})
	output = map[kind]string{}
	for from := newDecoder(theirs, maxHostMessage); ; messages++ {
		m, err := from.next()
		if err != nil {
			t.Fatal(err)
		}
		if m.Type == kindBye {
			return output, messages
		}
		output[m.Type] += string(m.Text)
	}
}

func TestWaitingOutputIsJoined(t *testing.T) {
	output, messages := received(t, func(o *outbox) {
		for range 1000 {
			o.queue(kindStdout, []byte("é\n"))
		}
		o.dropFlood()
	})
	if output[kindStdout] != strings.Repeat("é\n", 1000) || messages > 2 {
		t.Errorf("got %d bytes in %d messages", len(output[kindStdout]), messages)
	}
}

func TestCtrlCDropsAFlood(t *testing.T) {
	output, _ := received(t, func(o *outbox) {
		for range 100 {
			o.queue(kindStdout, make([]byte, writeSize))
		}
		o.queue(kindStderr, []byte("kept"))
		o.dropFlood()
	})
	if len(output[kindStdout]) > writeSize || output[kindStderr] != "kept" {
		t.Errorf("got %d bytes, and %q", len(output[kindStdout]), output[kindStderr])
	}
}
