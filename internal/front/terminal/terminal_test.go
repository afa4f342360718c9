package terminal

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"testing"
)

func TestOneBufferForBothStreamsIsLocked(t *testing.T) {
	var both bytes.Buffer
	terminal := New(strings.NewReader(""), &both, &both, nil)
	var writers sync.WaitGroup
	for _, stream := range []io.Writer{terminal.Stdout(), terminal.Stderr()} {
		writers.Go(func() {
			for range 10_000 {
				io.WriteString(stream, "x")
			}
		})
	}
	if writers.Wait(); both.Len() != 20_000 {
		t.Errorf("%d bytes arrived", both.Len())
	}
}
