package console

import (
	"slices"
	"sync"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
)

// preferences are what follows a person from state to state: their plain
// settings, and the names of their commands. Any goroutine may use them.
type preferences struct {
	mu       sync.Mutex
	settings settings.Plain
	version  int
	added    []command.Added // from prompt.command, without their functions
	ranRC    bool
}

// save notes what a job has left in its workspace.
func (p *preferences) save(w *workspace) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.version++
	p.settings, w.version = w.settings.Plain, p.version
	p.settings.Printing.Formatters = nil
	p.ranRC = p.ranRC || w.rcLoaded
	for _, added := range w.added[len(w.console.config.Commands):] {
		p.added = slices.DeleteFunc(p.added, func(old command.Added) bool { return old.Name == added.Name })
		p.added = append(p.added, command.Added{Name: added.Name, Summary: added.Summary})
	}
}

// restore gives a workspace the settings that were made in another.
func (p *preferences) restore(w *workspace) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if w.version == p.version {
		return
	}
	formatters := w.settings.Printing.Formatters
	w.settings.Plain, w.version = p.settings, p.version
	w.settings.Printing.Formatters = formatters
	w.results.SetWeak(w.settings.WeakResults)
}

func (p *preferences) commands() []command.Added {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.added)
}

func (p *preferences) hasRunRC() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.ranRC
}

func (p *preferences) palettes(screen front.Screen) settings.Palettes {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.settings.Palettes(screen.Traits())
}
