package console

import (
	"context"
	"fmt"
	"strings"

	"github.com/gluap-lua/gluap/complete"
	"github.com/gluap-lua/gluap/internal/assist/help"
	"github.com/gluap-lua/gluap/internal/console/input"
	"github.com/gluap-lua/gluap/internal/console/states"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/text/display"
)

// An assistant answers the editor's questions while a task's input is typed.
type assistant struct{ reading *task }

// ask runs work in a task of its own, since questions come from any goroutine.
func (a assistant) ask(ctx context.Context, work func(*job)) error {
	t := a.reading.fork()
	t.aside = true
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t.ctx, t.end = ctx, cancel // os.exit in a metamethod ends only the question
	return t.run(func(j *job) { j.shared.hub.Quietly(func() { work(j) }) })
}

func (a assistant) Complete(ctx context.Context, text string, cursor int) (answer front.Completion) {
	if t := a.reading; t.stop == nil && t.owner.states.Pooled() && (t.selected == nil || t.selected.Status().Activity != states.Idle) {
		if names := (busyAssistant{t.owner}).Complete(ctx, text, cursor); len(names.Candidates) > 0 {
			return names
		}
	}
	fault := a.ask(ctx, func(j *job) {
		result, err := completer{j}.complete(text, cursor)
		switch {
		case err != nil:
			answer.Message = display.Line(err.Error())
		case result.Load != "":
			answer = a.offerModule(result.Load, result.LoadFile, nil)
			if j.settings.ConfirmModules && answer.Question == "" {
				answer.Question = fmt.Sprintf("Load module '%s'? (y/n)", result.Load)
			}
		default:
			answer = completionOf(result)
		}
	})
	if fault != nil && ctx.Err() == nil {
		answer.Message = display.Line(fault.Error())
	}
	return answer
}

func (a assistant) Hint(ctx context.Context, text string, cursor int) (hint front.Hint) {
	// Most keys are outside any call, and need not disturb the host.
	if typed := input.Parse(text); cursor >= typed.Offset && strings.Contains(text[:cursor], "(") {
		a.ask(ctx, func(j *job) { hint = front.Hint(help.Hint(j.HelpScope(), typed.Text, cursor-typed.Offset)) })
	}
	return hint
}

func (a assistant) Help(ctx context.Context, text string, cursor int) (page string) {
	if typed := input.Parse(text); cursor >= typed.Offset {
		a.ask(ctx, func(j *job) {
			page = help.DocAt(j.HelpScope(), typed.Text, cursor-typed.Offset, j.screen.Traits().Width)
		})
	}
	return page
}

func completionOf(result complete.Result) front.Completion {
	answer := front.Completion{Start: result.Start, End: result.End, Candidates: make([]front.Candidate, len(result.Candidates))}
	for i, candidate := range result.Candidates {
		answer.Candidates[i] = front.Candidate(candidate)
	}
	return answer
}

// A busyAssistant has no state to ask, so it knows only the names of commands.
type busyAssistant struct{ console *Console }

func (a busyAssistant) Complete(_ context.Context, text string, cursor int) front.Completion {
	result, _ := completeCommand(a.console.knownCommands(), text, cursor)
	return completionOf(result)
}

func (busyAssistant) Hint(context.Context, string, int) (none front.Hint) { return none }
func (busyAssistant) Help(context.Context, string, int) string            { return "" }
