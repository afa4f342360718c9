package termtest

import "strings"

// Submit types each input and Enter, and waits for the editor's next prompt.
// Keys sent sooner would meet the terminal in its normal mode, and be echoed.
func (term *Terminal) Submit(inputs ...string) {
	const startOfRead = "\x1b[?2004h" // bracketed paste goes on
	reads := func() int { return strings.Count(term.Output(), startOfRead) }
	for _, input := range inputs {
		term.WaitUntil("a prompt", func() bool { return reads() > 0 && term.Raw() })
		term.Sync()
		before := reads()
		term.Type(input + Enter)
		term.WaitUntil("the prompt after "+input, func() bool { return reads() > before })
	}
}
