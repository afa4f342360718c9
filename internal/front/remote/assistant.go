package remote

import (
	"context"

	"github.com/gluap-lua/gluap/internal/front"
)

// A client is the front.Assistant of its own prompt: it asks the host.

func (c *client) Complete(ctx context.Context, typed string, cursor int) front.Completion {
	return c.completion(ctx, message{Type: kindComplete, Text: text(typed), Cursor: cursor})
}

func (c *client) completion(ctx context.Context, question message) front.Completion {
	answer := c.ask(ctx, question)
	completion := front.Completion{Start: answer.Start, End: answer.End, Message: string(answer.Text), Question: answer.Question}
	completion.Candidates = make([]front.Candidate, len(answer.Candidates))
	for i, offered := range answer.Candidates {
		completion.Candidates[i] = front.Candidate(offered)
	}
	if answer.Confirm {
		completion.Confirm = func(ctx context.Context) front.Completion {
			return c.completion(ctx, message{Type: kindConfirm})
		}
	}
	return completion
}

func (c *client) Hint(ctx context.Context, typed string, cursor int) front.Hint {
	answer := c.ask(ctx, message{Type: kindHint, Text: text(typed), Cursor: cursor})
	return front.Hint{Text: string(answer.Text), MarkStart: answer.Start, MarkEnd: answer.End}
}

func (c *client) Help(ctx context.Context, typed string, cursor int) string {
	return string(c.ask(ctx, message{Type: kindHelp, Text: text(typed), Cursor: cursor}).Text)
}

// ask returns the host's answer, or an empty one if ctx ends first.
func (c *client) ask(ctx context.Context, question message) message {
	// JSON may write a byte as six, and the host drops a client that sends too much.
	if len(question.Text) > maxClientMessage/8 {
		return message{}
	}
	answer := make(chan message, 1)
	c.mu.Lock()
	c.lastID++
	question.ID = c.lastID
	c.waiting[question.ID] = answer
	c.mu.Unlock()

	c.send(question)
	select {
	case m := <-answer:
		return m
	case <-ctx.Done():
		c.deliver(message{ID: question.ID})
		c.send(message{Type: kindCancel, ID: question.ID})
		return message{}
	}
}

func (c *client) deliver(answer message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if asker, ok := c.waiting[answer.ID]; ok {
		delete(c.waiting, answer.ID)
		asker <- answer
	}
}
