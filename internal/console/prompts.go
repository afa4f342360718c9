package console

import (
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/front"
	"github.com/gluap-lua/gluap/internal/lua/compile"
	"github.com/gluap-lua/gluap/internal/lua/lib/arg"
)

// promptGlobal returns the variable that sets the first or second prompt in lua5.1.
func promptGlobal(L *lua.LState, index int) lua.LValue {
	return L.G.Global.RawGetString([]string{"_PROMPT", "_PROMPT2"}[index])
}

func newPromptPair(L *lua.LState, prompts [2]string) *lua.LTable {
	pair := L.CreateTable(2, 0)
	pair.Append(lua.LString(prompts[0]))
	pair.Append(lua.LString(prompts[1]))
	return pair
}

// preparePrompt does what comes before reading an input, and says how to read it.
func (t *turn) preparePrompt() front.Prompt {
	t.loadRC()
	t.announce()
	first, continuation := t.promptText(0), t.promptText(1)
	if t.stop != nil && t.stop.inFrame() && first == defaultPrompt && continuation == defaultContinuation {
		first, continuation = "debug> ", "    >> "
	}
	prompt := t.settings.prompt(t.screen.Traits())
	prompt.First, prompt.Continuation = first, continuation
	prompt.CodeCommands = codeCommands(t.commands)
	prompt.ExternalEditor = t.powers.programs
	return prompt
}

// promptText follows prompt.prompts or the global, whichever was set last.
func (t *turn) promptText(index int) string {
	source := t.settings.prompts.RawGetInt(index + 1)
	if global := promptGlobal(t.L, index); global != lua.LNil && global != t.settings.outranked[index] {
		source = global
	}
	var err error
	if source.Type() == lua.LTFunction {
		source, err = t.callHook(source)
	}
	text, ok := arg.ToString(source)
	if ok {
		t.settings.promptErrors[index] = ""
		return text
	}
	if err == nil {
		err = fmt.Errorf("string expected, got %s", source.Type())
	}
	// Saying so before every prompt would bury the user's work.
	if t.settings.promptErrors[index] != err.Error() {
		t.settings.promptErrors[index] = err.Error()
		t.fail(fmt.Errorf("error in prompt %d: %w", index+1, err))
	}
	return t.initial.Prompts[index]
}

// loadRC runs the rc file, the first time.
func (t *turn) loadRC() {
	if t.rcLoaded {
		return
	}
	t.rcLoaded = true
	if t.shared.preloaded == t.Console {
		t.shared.publishModule(t.L) // luaprompt's rc files expect the global
	}
	if t.initial.RCFile == "" {
		return
	}
	chunk, err := compile.LoadFile(t.L, t.initial.RCFile)
	if err != nil {
		t.fail(err)
		return
	}
	defer t.shared.lendModule(t.L.G.Global)()
	defer t.shared.lendModule(loadedModules(t.L))()
	t.shared.hub.Quietly(func() { t.call(chunk) })
	if t.initial.Color == ColorNever {
		t.settings.colorize = lua.LFalse
	}
	t.refreshColors()
}
