package remote

import (
	"context"
	"sync"

	"github.com/gluap-lua/gluap/internal/front"
)

// queries answers a client's questions about the text at its prompt. A new
// question cancels the last of its kind, which bounds the work one client makes.
type queries struct {
	mu        sync.Mutex
	ctx       context.Context
	assistant front.Assistant // nil while no prompt is open
	latest    map[kind]query
	confirm   func(context.Context) front.Completion // follows the last completion's question
	running   sync.WaitGroup
}

type query struct {
	id     int
	cancel context.CancelFunc
}

// open lets assistant answer until the returned function is called.
func (q *queries) open(ctx context.Context, assistant front.Assistant) (close func()) {
	ctx, cancel := context.WithCancel(ctx)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ctx, q.assistant, q.latest, q.confirm = ctx, assistant, map[kind]query{}, nil
	return func() {
		q.mu.Lock()
		q.assistant = nil
		q.mu.Unlock()
		cancel()
		q.running.Wait()
	}
}

func (q *queries) start(question message, out *outbox) {
	if !q.tryStart(question, out) {
		out.send(message{Type: kindAnswer, ID: question.ID})
	}
}

func (q *queries) tryStart(question message, out *outbox) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	assistant, confirm := q.assistant, q.confirm
	if assistant == nil || question.Type == kindConfirm && confirm == nil {
		return false
	}
	if last, ok := q.latest[question.Type]; ok {
		last.cancel()
	}
	ctx, cancel := context.WithCancel(q.ctx)
	q.latest[question.Type] = query{question.ID, cancel}
	q.running.Go(func() {
		defer cancel()
		answer := message{Type: kindAnswer, ID: question.ID}
		typed := string(question.Text)
		switch question.Type {
		case kindComplete:
			q.fill(&answer, assistant.Complete(ctx, typed, question.Cursor))
		case kindConfirm:
			q.fill(&answer, confirm(ctx))
		case kindHint:
			hint := assistant.Hint(ctx, typed, question.Cursor)
			answer.Text, answer.Start, answer.End = text(hint.Text), hint.MarkStart, hint.MarkEnd
		case kindHelp:
			answer.Text = text(assistant.Help(ctx, typed, question.Cursor))
		}
		out.send(answer)
	})
	return true
}

func (q *queries) fill(answer *message, completion front.Completion) {
	answer.Start, answer.End = completion.Start, completion.End
	answer.Text, answer.Question = text(completion.Message), completion.Question
	answer.Confirm = completion.Confirm != nil
	answer.Candidates = make([]candidate, len(completion.Candidates))
	for i, offered := range completion.Candidates {
		answer.Candidates[i] = candidate(offered)
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	q.confirm = completion.Confirm
}

func (q *queries) cancel(id int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, query := range q.latest {
		if query.id == id {
			query.cancel()
		}
	}
}
