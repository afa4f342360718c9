package editor

import (
	"slices"
	"strings"

	"github.com/gluap-lua/gluap/internal/front/editor/keys"
	"github.com/gluap-lua/gluap/internal/front/editor/vi"
)

// maxMacroKeys bounds what a count makes of a keyboard macro.
const maxMacroKeys = 1 << 16

func callMacro(s *session) {
	// In a recording it would name itself, so it ends the recording.
	s.input.Recorder.Stop(s.stroke.length)
	if macro := s.input.Recorder.Macro(); s.view.bellUnless(len(macro) > 0) {
		times := min(max(s.stroke.count.times(), 0), 1+maxMacroKeys/len(macro))
		s.view.bellUnless(s.input.Expand(slices.Repeat(macro, times)))
	}
}

func lowercaseVersion(s *session) {
	if key := keys.Key(strings.ToLower(string(s.stroke.Key))); key != s.stroke.Key {
		s.unread(keys.Press{Key: key})
		s.stroke.did = preparing
	}
}

func suspend(s *session) {
	if s.keyboard.CanSuspend() {
		s.view.close(s.buffer.Text(), "", s.vi.Keymap)
		s.lendTerminal(s.keyboard.Suspend)
	}
}

func editExternally(s *session) {
	if !s.view.bellUnless(s.request.Edit != nil) {
		return
	}
	s.view.withdraw()
	s.view.screen.Hold()
	defer s.view.screen.Release()
	s.lendTerminal(func() {
		if text, err := s.request.Edit(s.ctx, s.buffer.Text()); err != nil {
			s.view.Say(err.Error())
		} else {
			s.buffer.Show(text)
		}
	})
}

func viCommand(run func(*vi.Call)) func(*session) {
	return func(s *session) {
		call := vi.Call{Mode: &s.vi, Buffer: s.buffer, Kills: &s.kills, Editor: viEditor{s}, Key: s.stroke.Key}
		if s.stroke.count.given {
			call.Count = max(s.stroke.count.times(), 1)
		}
		run(&call)
	}
}

// viEditor is as much of a session as vi's commands get.
type viEditor struct{ s *session }

func (e viEditor) ReadKey() (keys.Press, bool)   { return e.s.readKey(forever) }
func (e viEditor) ReadCharacter() (string, bool) { return e.s.readCharacter() }
func (e viEditor) Unread(presses ...keys.Press)  { e.s.unread(presses...) }
func (e viEditor) Replay(presses []keys.Press)   { e.s.input.Expand(presses) }
func (e viEditor) IndentLine()                   { e.s.typist.setIndent(max(e.s.typist.wantedIndent(), 0)) }
func (e viEditor) Bell()                         { e.s.view.Bell() }
