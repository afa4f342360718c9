package complete

import lua "github.com/yuin/gopher-lua"

// Locals are the variables that hide globals: a prompt's own, or those of a
// stopped frame.
type Locals interface {
	// Lookup reports whether name is a variable, even one that holds nil.
	Lookup(name string) (lua.LValue, bool)
	// Names lists the variables, in any order.
	Names() []string
}

// Options says where names are found and what is offered. The zero value
// completes everything from the state's globals.
type Options struct {
	Locals  Locals      // may be nil
	Globals *lua.LTable // nil means the state's
	Recent  []string    // names used lately, the latest last; they rank first

	// Each of these switches one source of candidates off.
	NoKeywords      bool
	NoTableKeys     bool // variables and the keys of tables
	NoMetatableKeys bool // keys found through __index and __autocomplete
	NoGoValues      bool // fields and methods of the Go value in a userdata
	NoModules       bool
	NoFileNames     bool

	HiddenPrefix    string // keys that start with it are offered only once it is typed
	IgnoreCase      bool   // a typed prefix matches in either case, even if some name has it exactly
	AlwaysSuffix    bool   // add "(", "." or "[" at once, not on one more Tab
	NoModuleLoading bool   // never set Result.Load; implies NoLazyLoading
	NoLazyLoading   bool   // stop a metamethod that would require a module, even an installed one
	NoFileAccess    bool   // never list a folder or read a file, as a sandbox needs
}

// A Result holds the ways to complete a line.
type Result struct {
	Start, End int         // the bytes of the line that a candidate replaces
	Candidates []Candidate // the best first

	// Load is set, in place of candidates, when the word is the whole name of a
	// module and of no variable. The caller should require the module and assign
	// it to that name, which may be dotted: "pl.List" is field List of global pl.
	Load string
	// LoadFile is the file that require would run for Load, if a relative entry of
	// package.path leads to it. It may be any script that lies in the current
	// folder, so the caller must name it to the user and wait for a yes.
	LoadFile string
}

// A Candidate is one way to complete a line. Its strings are valid UTF-8
// without control characters, apart from white space copied from the line.
type Candidate struct {
	// Text replaces line[Start:End]. It need not begin with what was typed:
	// ".wi" may become `["with space"]`.
	Text string
	// Label names the candidate in a list.
	Label string
	// Detail is its kind or a preview of its value. In a list of thousands, only
	// the candidates near the two ends have one.
	Detail string
}
