package editor

import (
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/buffer"
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// acceptLine is Enter. It runs finished input from its last line, and otherwise opens a line.
func acceptLine(s *session) {
	below := s.buffer.Text()[s.buffer.Reach(buffer.LineEnd, 1):]
	switch {
	case s.typist.pasteGoesOn(s.stroke.Press):
		s.input.ReadAhead(s.ctx) // a system call for each byte would show
		openLine(s)
	case strings.TrimSpace(below) != "" && !s.vi.Commanding() && s.request.Finished != nil:
		openLine(s)
	default:
		acceptIfFinished(s)
	}
}

// acceptBlock is Ctrl-J, which runs finished input from any line. That byte also
// ends the lines of some pastes, and there it is Enter.
func acceptBlock(s *session) {
	if s.stroke.Key == keys.LineFeed && s.stroke.InText {
		acceptLine(s)
	} else {
		acceptIfFinished(s)
	}
}

func acceptIfFinished(s *session) {
	if s.request.Finished == nil || s.request.Finished(s.buffer.Text()) {
		s.finish(nil)
		return
	}
	if s.vi.Commanding() {
		s.buffer.MoveTo(len(s.buffer.Text()))
		s.vi.Keymap = inputrc.ViInsert
	}
	openLine(s)
}

func openLine(s *session) {
	if s.typist.newline(s.stroke.Press); s.stroke.Followed {
		s.stroke.did = inserted
	}
}

// acceptAndGetNext has the next Read start with the entry after this one, or with
// the one that the count numbers.
func acceptAndGetNext(s *session) {
	if s.buffer.Text() == "" {
		return
	}
	_, index, recalled := s.history.Entry()
	switch acceptIfFinished(s); {
	case !s.ended:
	case s.stroke.count.given:
		s.nextEntry = s.stroke.count.times()
	case recalled:
		s.nextEntry = index + 2
	}
}

// insertComment makes each line a comment and accepts that, which keeps the text
// in the history. With a count, it undoes that instead if the text is a comment.
func insertComment(s *session) {
	comment, text := s.config.Comment, s.buffer.Text()
	if !s.view.bellUnless(comment != "") {
		return
	}
	undo := s.stroke.count.given && strings.HasPrefix(text, comment)
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		switch {
		case undo:
			lines[i] = strings.TrimPrefix(line, comment)
		case strings.HasPrefix(line, "[") || strings.HasPrefix(line, "-"): // it would become another kind of comment
			lines[i] = comment + " " + line
		default:
			lines[i] = comment + line
		}
	}
	if text = strings.Join(lines, "\n"); !undo {
		text = strings.ReplaceAll(text, "\r", "\r"+comment+" ") // that ends a comment too
	}
	s.buffer.Show(text)
	acceptIfFinished(s)
}

func onEmptyInput(run func(*session)) func(*session) {
	return func(s *session) {
		if s.view.bellUnless(s.buffer.Text() == "") {
			run(s)
		}
	}
}
