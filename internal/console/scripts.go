package console

import (
	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/executor"
	"github.com/gluap-lua/gluap/internal/console/input"
)

// runScripts runs those that a client gave in place of a prompt, up to the first
// error. The ones after a .pause run at its stop, until one lets the code go on.
func (s *session) runScripts(via *executor.Executor, at *stop) {
	if at != nil {
		t, done := s.newTask(via, at)
		t.Fail(t.run((*job).announce))
		done()
	}
	for len(s.scripts) > 0 && !s.failed && s.ctx.Err() == nil {
		script := s.scripts[0]
		s.scripts = s.scripts[1:]
		t, done := s.newTask(via, at)
		if input.Parse(script).Command != "" {
			t.execute(script)
		} else {
			t.Fail(t.runTyped(func(j *job) { j.runScript(script) }))
		}
		done()
		if s.failed = t.failed; t.resumes {
			return
		}
		s.followPause(t)
	}
}

// runScript runs code for a program to read the output of: it prints the values
// of a final expression bare and whole, but not those of a call.
func (j *job) runScript(script string) {
	j.loadRC()
	defer j.endStep()
	result := j.Evaluate(script, "=(command line)")
	if !result.OK || result.Input.EndsInCall {
		return
	}
	for _, value := range result.Values {
		if text, isString := value.(lua.LString); isString {
			j.Println(string(text))
		} else if text, err := j.printer().Format(value, j.printer().Unlimited()); err != nil {
			j.Fail(err)
		} else {
			j.Println(text)
		}
	}
}
