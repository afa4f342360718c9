package keymap

import (
	"github.com/gluap-lua/gluap/internal/front/editor/inputrc"
	"github.com/gluap-lua/gluap/internal/front/editor/keys"
)

// A keyTable lists the keys of each command.
type keyTable map[string][]keys.Key

func defaults(mode inputrc.Keymap) []keyTable {
	own := [...]func() keyTable{inputrc.Emacs: emacsKeys, inputrc.ViInsert: viInsertKeys, inputrc.ViCommand: viCommandKeys}
	return []keyTable{sharedKeys(), own[mode]()}
}

// sharedKeys work in every mode, unless the mode has another use for them.
func sharedKeys() keyTable {
	ctrl := keys.Ctrl
	return keyTable{
		"accept-line":              {keys.Enter},
		"accept-block":             {keys.LineFeed},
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
		"redo":                     {ctrl('^')},
		"transpose-chars":          {ctrl('T')},
		"quoted-insert":            {ctrl('V'), ctrl('Q')},
		"complete":                 {keys.Tab},
		"menu-complete-backward":   {keys.ShiftTab},
		"show-help":                {keys.F1},
		"clear-screen":             {ctrl('L')},
		"re-read-init-file":        {ctrl('X') + ctrl('R')},
		"abort":                    {ctrl('G')},
		"edit-and-execute-command": {ctrl('X') + ctrl('E')},
	}
}

func emacsKeys() keyTable {
	ctrl, alt := keys.Ctrl, keys.Alt
	return keyTable{
		"prefix-meta":               {keys.Esc},
		"operate-and-get-next":      {ctrl('O')},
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
		"yank-nth-arg":              {alt(ctrl('Y'))},
		"redo":                      {alt("/"), alt(ctrl('_'))},
		"insert-comment":            {alt("#")},
		"clear-display":             {alt(ctrl('L'))},
		"start-kbd-macro":           {ctrl('X') + "("},
		"end-kbd-macro":             {ctrl('X') + ")"},
		"call-last-kbd-macro":       {ctrl('X') + "e"},
		"revert-line":               {alt("r")},
		"transpose-words":           {alt("t")},
		"upcase-word":               {alt("u")},
		"downcase-word":             {alt("l")},
		"capitalize-word":           {alt("c")},
		"tab-insert":                {alt(keys.Tab)},
		"possible-completions":      {alt("?"), alt("=")},
		"set-mark":                  {ctrl('@'), alt(" ")},
		"exchange-point-and-mark":   {ctrl('X') + ctrl('X')},
		"digit-argument":            {alt("0"), alt("1"), alt("2"), alt("3"), alt("4"), alt("5"), alt("6"), alt("7"), alt("8"), alt("9"), alt("-")},
	}
}

func viInsertKeys() keyTable {
	return keyTable{"vi-movement-mode": {keys.Esc}}
}

func viCommandKeys() keyTable {
	return keyTable{
		"vi-motion":              append(keys.Split("hl wWbBeE0^$|%fFtT;,Gg`"), keys.Backspace, keys.Ctrl('H')),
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
		"insert-comment":           {"#"},

		"vi-insertion-mode": {"i"}, "vi-insert-beg": {"I"}, "vi-append-mode": {"a"}, "vi-append-eol": {"A"},
		"vi-open-line": {"o", "O"}, "vi-delete": {"x"}, "vi-rubout": {"X"}, "vi-subst": {"s", "S"},
		"vi-delete-to": {"d", "D"}, "vi-change-to": {"c", "C"}, "vi-yank-to": {"y", "Y"}, "vi-put": {"p", "P"},
		"vi-change-char": {"r"}, "vi-replace": {"R"}, "vi-change-case": {"~"}, "vi-join": {"J"}, "vi-redo": {"."},
		"vi-set-mark": {"m"},
	}
}
