package recall

import "strings"

// LastWord is the number of an entry's last word. The first is 0.
const LastWord = -1

// wordYank is a word just inserted, which the next key may swap for another entry's.
type wordYank struct {
	start  int // in the buffer
	number int // from the end if negative
	entry  int
}

// YankWord inserts a word of the latest entry that has one of that number.
func (w *Walk) YankWord(number int) bool {
	w.word = wordYank{start: w.buffer.Cursor(), number: number, entry: len(w.entries)}
	return w.SwapWord(Older)
}

// SwapWord replaces what YankWord has just inserted with the same word of the next entry.
func (w *Walk) SwapWord(step Direction) bool {
	for i := w.word.entry + int(step); i >= w.first && i < len(w.entries); i += int(step) {
		words, n := strings.Fields(w.entries[i]), w.word.number
		if n < 0 {
			n += len(words)
		}
		if n >= 0 && n < len(words) {
			w.word.entry = i
			w.buffer.Replace(w.word.start, w.buffer.Cursor(), words[n])
			return true
		}
	}
	return false
}
