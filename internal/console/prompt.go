package console

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/console/command"
	"github.com/gluap-lua/gluap/internal/console/sandbox"
	"github.com/gluap-lua/gluap/internal/console/settings"
	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// preparePrompt does what comes before reading an input, and says how to read it.
func (j *job) preparePrompt() front.Prompt {
	j.loadRC()
	j.announce()
	first, continuation := j.promptText(0), j.promptText(1)
	if j.stop != nil && j.stop.inFrame() && first == settings.DefaultPrompt && continuation == settings.DefaultContinuation {
		first, continuation = "debug> ", "    >> "
	}
	prompt := j.settings.Prompt(j.screen.Traits(), [2]string{first, continuation})
	prompt.CodeCommands = command.TakingCode(j.added)
	if dialect := compile.DialectOf(j.L); dialect != syntax.Lua51 {
		prompt.Dialect = dialect.String()
	}
	prompt.ExternalEditor = j.may.Programs == nil
	return prompt
}

func (j *job) promptText(index int) string {
	source := j.settings.PromptSource(j.L, index)
	var err error
	if source.Type() == lua.LTFunction {
		source, err = j.callHook(source)
	}
	text, ok := arg.ToString(source)
	if ok {
		j.promptErrors[index] = ""
		return text
	}
	if err == nil {
		err = fmt.Errorf("string expected, got %s", source.Type())
	}
	// Saying so before every prompt would bury the user's work.
	if j.promptErrors[index] != err.Error() {
		j.promptErrors[index] = err.Error()
		j.Fail(fmt.Errorf("error in prompt %d: %w", index+1, err))
	}
	return j.console.config.Prompts[index]
}

// loadRC runs the rc file, the first time.
func (j *job) loadRC() {
	if j.rcLoaded {
		return
	}
	j.rcLoaded = true
	if j.shared.preloaded == j.workspace {
		j.shared.publishModule(j.L) // luaprompt's rc files expect the global
	}
	if j.console.config.RCFile == "" {
		return
	}
	chunk, err := compile.LoadFile(j.L, j.console.config.RCFile)
	if err != nil {
		j.Fail(err)
		return
	}
	defer j.shared.lendModule(j.L, j.L.G.Global)()
	defer j.shared.lendModule(j.L, sandbox.LoadedModules(j.L))()
	if j.console.preferences.hasRunRC() {
		// It runs again for each state, but must not undo what has been set since.
		defer func(kept settings.Plain) { j.settings.Plain = kept; j.refreshColors() }(j.settings.Plain)
	}
	j.shared.hub.Quietly(func() { j.Call(chunk) })
	if j.settings.Color == settings.ColorNever {
		j.settings.Colorize = settings.ColorNever
	}
	j.refreshColors()
}
