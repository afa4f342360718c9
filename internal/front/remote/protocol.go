// Package remote carries a console over a connection. On the host's side a Peer
// is a front.Front; on the user's side Attach plays what it asks for on a real
// one. docs/protocol.md describes the messages.
package remote

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/gluap-lua/gluap/internal/front"
)

const version = 1

// The longest line that each side accepts.
const (
	maxClientMessage = 8 << 20
	maxHostMessage   = 256 << 20
)

// A kind is a message's "type".
type kind string

const (
	kindHello kind = "hello" // both ways

	// From the client.
	kindInput     kind = "input"
	kindEOF       kind = "eof"
	kindInterrupt kind = "interrupt"
	kindComplete  kind = "complete"
	kindConfirm   kind = "confirm"
	kindHint      kind = "hint"
	kindHelp      kind = "help"
	kindCancel    kind = "cancel"
	kindDone      kind = "done"

	// From the host.
	kindPrompt    kind = "prompt"
	kindBusy      kind = "busy"
	kindWithdraw  kind = "withdraw"
	kindAnswer    kind = "answer"
	kindStdout    kind = "stdout"
	kindStderr    kind = "stderr"
	kindFreshLine kind = "freshLine"
	kindEdit      kind = "edit"
	kindPage      kind = "page"
	kindHistory   kind = "history"
	kindKeys      kind = "keys"
	kindBye       kind = "bye"
)

// A message is one line of JSON. Each kind uses a few of the fields.
type message struct {
	Type    kind          `json:"type"`
	Version int           `json:"version,omitempty"`
	Screen  *front.Traits `json:"screen,omitempty"`
	Scripts []text        `json:"scripts,omitempty"`
	Prompt  *prompt       `json:"prompt,omitempty"`

	ID         int         `json:"id,omitempty"`
	Text       text        `json:"text,omitempty"`
	Cursor     int         `json:"cursor,omitempty"`
	Start      int         `json:"start,omitempty"`
	End        int         `json:"end,omitempty"`
	Candidates []candidate `json:"candidates,omitempty"`
	Confirm    bool        `json:"confirm,omitempty"`
	Question   string      `json:"question,omitempty"`

	Count  int    `json:"count,omitempty"`
	Status int    `json:"status,omitempty"`
	Error  string `json:"error,omitempty"`
}

type prompt struct {
	First        text              `json:"first"`
	Continuation text              `json:"continuation"`
	Name         string            `json:"name,omitempty"`
	Dialect      string            `json:"dialect,omitempty"`
	CodeCommands []string          `json:"codeCommands,omitempty"`
	Colors       map[string]string `json:"colors,omitempty"`
	front.Features
}

type candidate struct {
	Text   string `json:"text"`
	Label  string `json:"label,omitempty"`
	Detail string `json:"detail,omitempty"`
}

// text holds any bytes, as Lua strings do. JSON strings cannot, so text that is
// not UTF-8 travels as {"base64": "..."}.
type text string

type binaryText struct {
	Bytes []byte `json:"base64"`
}

func (t text) MarshalJSON() ([]byte, error) {
	if utf8.ValidString(string(t)) {
		return json.Marshal(string(t))
	}
	return json.Marshal(binaryText{[]byte(t)})
}

func (t *text) UnmarshalJSON(data []byte) error {
	if data[0] != '{' {
		return json.Unmarshal(data, (*string)(t))
	}
	var binary binaryText
	err := json.Unmarshal(data, &binary)
	*t = text(binary.Bytes)
	return err
}

func encode(m message) []byte {
	line, _ := json.Marshal(m) // none of its fields can fail
	return append(line, '\n')
}

// errProtocol marks what the other side did wrong, as opposed to its going away.
var errProtocol = errors.New("protocol error")

type decoder struct {
	lines *bufio.Scanner
	limit int
}

func newDecoder(from io.Reader, limit int) decoder {
	lines := bufio.NewScanner(from)
	lines.Buffer(nil, limit)
	return decoder{lines, limit}
}

func (d decoder) next() (message, error) {
	var m message
	if !d.lines.Scan() {
		switch err := d.lines.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return m, fmt.Errorf("%w: a message is longer than %d MiB", errProtocol, d.limit>>20)
		case err != nil:
			return m, err
		}
		return m, io.EOF
	}
	if err := json.Unmarshal(d.lines.Bytes(), &m); err != nil {
		return m, fmt.Errorf("%w: %w", errProtocol, err)
	}
	return m, nil
}
