package editor

import (
	"maps"
	"os"
	"slices"

	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// config is the default keys with the user's inputrc laid over them.
type config struct {
	inputrc.Settings
	applications []string // what the inputrc was read for
	commands     map[string]command
	keymaps      [3]*keymap // by inputrc.Keymap
}

// binding is a command's name or, without one, keys to replay.
type binding struct {
	command string
	macro   []keys.Key
	split   bool // the macro is only Esc and a key that arrived together
}

// keymap binds sequences of keys, joined.
type keymap struct {
	bindings map[keys.Key]binding
	prefixes map[keys.Key]bool // sequences that a longer one starts with
}

func (k *keymap) bind(spelling string, b binding) {
	var sequence keys.Key
	for _, key := range keys.Split(spelling) {
		if sequence != "" {
			k.prefixes[sequence] = true
		}
		sequence += key
	}
	k.bindings[sequence] = b
}

func loadConfig(applications []string) *config {
	return &config{
		Settings:     inputrc.Load(inputrc.Context{Terminal: os.Getenv("TERM"), Applications: applications}),
		applications: slices.Clone(applications),
		commands:     commands(),
	}
}

// keymap returns a mode's keys. Building them on first use keeps start-up short.
func (c *config) keymap(mode inputrc.Keymap) *keymap {
	if c.keymaps[mode] != nil {
		return c.keymaps[mode]
	}
	defaults := [...]func() keyTable{inputrc.Emacs: emacsKeys, inputrc.ViInsert: viInsertKeys, inputrc.ViCommand: viCommandKeys}
	k := newKeymap(defaults[mode]())
	for _, b := range c.Bindings {
		if b.Keymap == mode && (b.Command == "" || c.commands[b.Command] != nil) {
			k.bind(b.Keys, binding{command: b.Command, macro: keys.Split(b.Macro)})
		}
	}
	c.keymaps[mode] = k
	return k
}

// keyTable lists the keys of each command.
type keyTable map[string][]keys.Key

func newKeymap(own keyTable) *keymap {
	k := &keymap{bindings: make(map[keys.Key]binding, 128), prefixes: map[keys.Key]bool{}}
	for _, table := range []keyTable{sharedKeys(), own} {
		for name, all := range table {
			for _, sequence := range all {
				k.bind(string(sequence), binding{command: name})
			}
		}
	}
	return k
}

// sharedKeys work in every mode, unless the mode has another use for them.
func sharedKeys() keyTable {
	ctrl := keys.Ctrl
	return keyTable{
		"accept-line":              {keys.Enter, keys.LineFeed},
		"backward-char":            {keys.Left, ctrl('B')},
		"forward-char":             {keys.Right, ctrl('F')},
		"backward-word":            {keys.CtrlLeft, keys.AltLeft},
		"forward-word":             {keys.CtrlRight, keys.AltRight},
		"beginning-of-line":        {keys.Home, ctrl('A')},
		"end-of-line":              {keys.End, ctrl('E')},
		"beginning-of-block":       {keys.CtrlHome},
		"end-of-block":             {keys.CtrlEnd},
		"history-search-backward":  {keys.Up},
		"history-search-forward":   {keys.Down},
		"previous-history":         {ctrl('P')},
		"next-history":             {ctrl('N')},
		"previous-block":           {keys.PageUp, keys.CtrlUp, keys.AltUp},
		"next-block":               {keys.PageDown, keys.CtrlDown, keys.AltDown},
		"reverse-search-history":   {ctrl('R')},
		"forward-search-history":   {ctrl('S')},
		"backward-delete-char":     {keys.Backspace, ctrl('H')},
		"delete-char":              {keys.Delete, ctrl('D')},
		"kill-word":                {keys.CtrlDelete, keys.AltDelete},
		"kill-line":                {ctrl('K')},
		"unix-line-discard":        {ctrl('U')},
		"unix-word-rubout":         {ctrl('W')},
		"yank":                     {ctrl('Y')},
		"undo":                     {ctrl('_'), ctrl('X') + ctrl('U')},
		"transpose-chars":          {ctrl('T')},
		"quoted-insert":            {ctrl('V'), ctrl('Q')},
		"complete":                 {keys.Tab},
		"menu-complete-backward":   {keys.ShiftTab},
		"show-help":                {keys.F1},
		"clear-screen":             {ctrl('L')},
		"abort":                    {ctrl('G')},
		"edit-and-execute-command": {ctrl('X') + ctrl('E')},
	}
}

func emacsKeys() keyTable {
	ctrl, alt := keys.Ctrl, keys.Alt
	return keyTable{
		"prefix-meta":               {keys.Esc},
		"insert-newline":            {alt(keys.Enter), alt(keys.LineFeed)},
		"backward-word":             {alt("b"), alt("B")},
		"forward-word":              {alt("f"), alt("F")},
		"character-search":          {ctrl(']')},
		"character-search-backward": {alt(ctrl(']'))},
		"beginning-of-history":      {alt("<")},
		"end-of-history":            {alt(">")},
		"previous-block":            {alt("p")},
		"next-block":                {alt("n")},
		"kill-word":                 {alt("d"), alt("D")},
		"backward-kill-word":        {alt(keys.Backspace), alt(ctrl('H'))},
		"backward-kill-line":        {ctrl('X') + keys.Backspace},
		"delete-horizontal-space":   {alt(`\`)},
		"yank-pop":                  {alt("y")},
		"yank-last-arg":             {alt("."), alt("_")},
		"revert-line":               {alt("r")},
		"transpose-words":           {alt("t")},
		"upcase-word":               {alt("u")},
		"downcase-word":             {alt("l")},
		"capitalize-word":           {alt("c")},
		"tab-insert":                {alt(keys.Tab)},
		"possible-completions":      {alt("?"), alt("=")},
		"set-mark":                  {ctrl('@'), alt(" ")},
		"exchange-point-and-mark":   {ctrl('X') + ctrl('X')},
		"digit-argument":            {alt("0"), alt("1"), alt("2"), alt("3"), alt("4"), alt("5"), alt("6"), alt("7"), alt("8"), alt("9")},
	}
}

func viInsertKeys() keyTable {
	return keyTable{"vi-movement-mode": {keys.Esc}}
}

func viCommandKeys() keyTable {
	table := keyTable{
		"vi-motion":              append(keys.Split("hl wWbBeE0^$|%fFtT;,Gg"), keys.Backspace, keys.Ctrl('H')),
		"digit-argument":         keys.Split("123456789"),
		"previous-history":       {"k", "-"},
		"next-history":           {"j", "+"},
		"reverse-search-history": {"/"},
		"forward-search-history": {"?"},
		"vi-search-again":        {"n", "N"},
		"undo":                   {"u"},
		"revert-line":            {"U"},
		"show-help":              {"K"},

		"edit-and-execute-command": {"v"},
	}
	maps.Copy(table, viChangeKeys())
	return table
}
