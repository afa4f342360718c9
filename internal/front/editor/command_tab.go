package editor

import (
	"github.com/gluap-lua/gluap/internal/front/editor/completion"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

func tabbing(then completion.Intent) func(*session) {
	return func(s *session) { pressTab(s, then, s.stroke.count.times()) }
}

// pressTab moves that many places in the menu, indents or completes. Backwards, it
// takes indentation away, or starts with the last candidate.
func pressTab(s *session, then completion.Intent, by int) {
	k := &s.stroke
	if s.completer.Cycle(by) {
		return
	}
	meaning := tabIsKey
	if k.Key == keys.Tab && k.Hurried {
		meaning = s.typist.meaningOfTab(k.Press, k.didBefore == completed, func() string { return s.input.Peek(s.ctx) })
	}
	switch {
	case by < 0 && s.typist.inIndentation():
		s.typist.outdent()
	case s.config.DisableCompletion:
		if k.Key == keys.Tab || k.Key.Printable() {
			s.typist.insert(string(k.Key))
			k.did = inserted
		}
	case by < 0:
		s.completer.Complete(completion.SelectLast)
	case meaning == tabIsEither && s.completer.CompleteHalfWord(then):
		k.did = completed
	case meaning != tabIsKey:
		s.completer.Close()
		s.buffer.Insert("\t")
		k.did = inserted
	case k.Key == keys.Tab && s.typist.inIndentation():
		s.typist.indent()
	default:
		s.completer.Complete(then)
		if k.did = completed; by > 1 && s.completer.Selecting() {
			s.completer.Cycle(by - 1)
		}
	}
}

func listCompletions(s *session) {
	if !s.config.DisableCompletion {
		s.completer.Complete(completion.ListOnly)
	}
}
