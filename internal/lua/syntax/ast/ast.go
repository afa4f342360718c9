// Package ast declares the tree that the parser builds. Names are resolved to
// variables, and arithmetic on numerals is already folded.
//
// A node's Line is the line that Lua 5.1 reports for an error in it. That is
// mostly where the node ends, not where it starts.
//
// Nesting is limited, but chains such as a+b+c, a.b.c and f()()() are not:
// they grow through Binary.Left, Index.Object and Call.Function, which must be
// walked in a loop.
package ast

// A Variable is a local or a parameter.
type Variable struct {
	Name string
	// Slot counts the function's variables that are in scope before this one.
	Slot int
	// Captured tells whether an inner function uses the variable.
	Captured bool
	// Persistent marks a top-level local of a prompt input. It has no slot.
	Persistent bool
}

// An Expr is an expression.
type Expr interface{ expr() }

// ConstantKind is the type of a Constant. The false values come first.
type ConstantKind uint8

// The kinds of constant.
const (
	Nil ConstantKind = iota
	False
	True
	Number
	String
)

// Operator is a unary or binary operator.
type Operator uint8

// The operators.
const (
	Add Operator = iota
	Subtract
	Multiply
	Divide
	Modulo
	Power
	Concat
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	And
	Or
	Negate
	Not
	Length
)

// IsComparison reports whether op is one of the six relational operators.
func (op Operator) IsComparison() bool { return Equal <= op && op <= GreaterEqual }

type (
	// Constant is nil, a boolean, a number or a string.
	Constant struct {
		Kind   ConstantKind
		Number float64
		Text   string
		Line   int
	}

	// Vararg is "...".
	Vararg struct{ Line int }

	// Name is a use of a variable.
	Name struct {
		Text     string
		Variable *Variable // nil for a global
		Upvalue  bool      // Variable belongs to an outer function
		Line     int
	}

	// Index is Object[Key] or Object.Key.
	Index struct {
		Object, Key Expr
		Line        int
	}

	// Call is Function(Arguments) or Function:Method(Arguments).
	Call struct {
		Function  Expr
		Method    *Constant
		Arguments []Expr
		// Line is that of the opening parenthesis, EndLine where the result is used.
		Line, EndLine int
	}

	// Paren keeps one value of Inner, and cannot be assigned to.
	Paren struct{ Inner Expr }

	// Unary is Operator Operand.
	Unary struct {
		Operator Operator
		Operand  Expr
		Line     int
	}

	// Binary is Left Operator Right.
	Binary struct {
		Operator    Operator
		Left, Right Expr
		Line        int
	}

	// Table is a table constructor.
	Table struct {
		Fields        []Field
		Line, EndLine int
	}

	// Function is a function body, or a whole chunk.
	Function struct {
		// Parameters includes self, and ends in "arg" if HasArg.
		Parameters []*Variable
		IsVararg   bool
		HasArg     bool // it has Lua 5.0's hidden local
		UsesVararg bool // "..." occurs in the body, which leaves arg nil
		Upvalues   []*Variable
		Body       Block
		// Line is 0 for a chunk.
		Line, EndLine int
	}
)

// A Field is one entry of a constructor.
type Field struct {
	Key   Expr // nil for a list item
	Value Expr
	Line  int
}

// IsTrue reports whether the constant counts as true in a condition.
func (c *Constant) IsTrue() bool { return c.Kind > False }

// A Block is a scope and its statements.
type Block struct {
	Statements []Statement
	EndLine    int // of its last token
}

// A Statement is one of the types below, or a *Call.
type Statement interface{ statement() }

type (
	// Local declares variables.
	Local struct {
		Variables []*Variable
		Values    []Expr
		Recursive bool // "local function": the value sees the variable
		Line      int
	}

	// Assign stores values in names and fields. Function statements are ones too.
	Assign struct {
		Targets, Values []Expr
		Line            int
	}

	// Do is a block of its own.
	Do struct{ Body Block }

	// If is a chain of conditions. An "else" is a last clause without one.
	If struct{ Clauses []Clause }

	// While is a while loop.
	While struct {
		Clause
		Exit *Label
	}

	// Repeat is a repeat loop. Its condition is in the scope of its body.
	Repeat struct {
		Clause
		Exit *Label
	}

	// For is a numeric or generic loop.
	For struct {
		Numeric bool
		// Variables starts with the three hidden ones that Values go to.
		Variables []*Variable
		Values    []Expr
		Body      Block
		Exit      *Label
		// Line is that of each step, DoLine that of entering the loop.
		Line, DoLine int
	}

	// Return leaves the function.
	Return struct {
		Values []Expr
		Line   int
	}

	// Goto is a goto, or a break to the Exit of its loop.
	Goto struct {
		Label *Label
		Line  int
	}

	// Label is a place to jump to.
	Label struct {
		Slots int // how many of the function's variables are in scope there
	}
)

// A Clause is a condition and the block that it guards.
type Clause struct {
	Condition Expr
	Body      Block
}

func (*Constant) expr() {}
func (*Vararg) expr()   {}
func (*Name) expr()     {}
func (*Index) expr()    {}
func (*Call) expr()     {}
func (*Paren) expr()    {}
func (*Unary) expr()    {}
func (*Binary) expr()   {}
func (*Table) expr()    {}
func (*Function) expr() {}

func (*Call) statement()   {}
func (*Local) statement()  {}
func (*Assign) statement() {}
func (*Do) statement()     {}
func (*If) statement()     {}
func (*While) statement()  {}
func (*Repeat) statement() {}
func (*For) statement()    {}
func (*Return) statement() {}
func (*Goto) statement()   {}
func (*Label) statement()  {}
