package cursor

import "github.com/gluap-lua/gluap/internal/lua/syntax"

// statementToken reads a token that starts, divides or ends a statement.
func (r *reader) statementToken(token syntax.Token) {
	switch token.Kind {
	case syntax.Illegal:
		r.confused = true
		r.top().item()
		return
	case syntax.Function:
		if !r.nextIs(syntax.Name) {
			r.beginOperand()
			r.function(token, nil)
			return
		}
	}
	for r.top().opener.IsOpener() {
		r.confused = true
		r.pop()
	}
	head := r.top().head
	if token.Kind == syntax.In {
		r.top().afterIn = true
		return
	}
	r.endStatement()
	switch token.Kind {
	case syntax.Local:
		r.local()
	case syntax.Function:
		r.functionStatement(token)
	case syntax.If, syntax.While, syntax.For:
		r.push(token.Kind, token.Start, nil)
		r.top().head = token.Kind
		if token.Kind == syntax.For {
			r.top().names = r.nameList()
		}
	case syntax.Do, syntax.Repeat:
		if head != syntax.While && head != syntax.For {
			r.push(token.Kind, token.Start, nil)
		}
	case syntax.Else:
		r.forget(r.top().scope)
	case syntax.Elseif:
		r.forget(r.top().scope)
		r.top().head = syntax.If
	case syntax.Return, syntax.Until:
		r.top().head = token.Kind
	case syntax.End:
		r.endBlock(token)
	case syntax.DoubleColon:
		r.nameList()
		r.take(syntax.DoubleColon)
	}
}

// endStatement makes the declarations and assignments just read take effect.
func (r *reader) endStatement() {
	f := r.top()
	if f.operand != nil {
		f.endItem()
	}
	value := func(i int) *Expr {
		if i < len(f.items) && f.head != syntax.For {
			return f.items[i]
		}
		return nil
	}
	for i, name := range f.names {
		r.declare(name, true, value(i))
	}
	for i, target := range f.targets {
		r.assign(target, value(i))
	}
	head := f.head
	*f = frame{opener: f.opener, start: f.start, owner: f.owner, scope: f.scope}
	if head == syntax.Until && f.opener == syntax.Repeat {
		r.pop()
	}
}

func (r *reader) endBlock(end syntax.Token) {
	if len(r.frames) == 1 {
		r.confused = true
		return
	}
	if f := r.pop(); f.owner != nil {
		f.owner.End = end.End
		r.setOperand(f.owner, false)
	}
}

func (r *reader) local() {
	keyword, isFunction := r.take(syntax.Function)
	names := r.nameList()
	switch {
	case isFunction && len(names) > 0:
		variable := r.declare(names[0], true, nil)
		variable.Value = r.function(keyword, nil)
		r.top().owner = nil
	case r.nextIs(syntax.Assign):
		r.top().head, r.top().names = syntax.Local, names
	default:
		for _, name := range names {
			r.declare(name, true, nil)
		}
	}
}

// nameList reads names with commas between them.
func (r *reader) nameList() (names []string) {
	for {
		name, ok := r.take(syntax.Name)
		if !ok {
			r.naming = len(r.tokens) == 0
			return names
		}
		names = append(names, name.Text(r.text))
		if _, more := r.take(syntax.Comma); !more {
			return names
		}
	}
}

func (r *reader) functionStatement(keyword syntax.Token) {
	name, _ := r.take(syntax.Name)
	r.setOperand(r.name(name), true)
	for r.nextIs(syntax.Dot) || r.nextIs(syntax.Colon) {
		accessor, _ := r.take(r.tokens[0].Kind)
		r.member(accessor)
	}
	if r.defining = r.accessor != nil; r.defining {
		return
	}
	target := r.top().item()
	var self *Expr
	if target.Method {
		self = target.Object
	}
	fn := &Expr{}
	r.assign(target, fn)
	*fn = *r.function(keyword, self)
	r.top().owner = nil
}

// function reads a parameter list and opens the body. In a method, self is
// taken to be like the table that the method is stored in.
func (r *reader) function(keyword syntax.Token, self *Expr) *Expr {
	fn := &Expr{Kind: Function, Start: keyword.Start}
	r.push(syntax.Function, keyword.Start, fn)
	if self != nil {
		fn.Parameters = []string{"self"}
		r.declare("self", true, self)
	}
	if _, ok := r.take(syntax.LeftParen); !ok {
		r.defining = len(r.tokens) == 0
		return fn
	}
	for _, name := range r.nameList() {
		fn.Parameters = append(fn.Parameters, name)
		r.declare(name, true, nil)
	}
	if _, ok := r.take(syntax.Ellipsis); ok {
		fn.Parameters = append(fn.Parameters, "...")
	}
	_, closed := r.take(syntax.RightParen)
	r.naming = !closed && len(r.tokens) == 0
	return fn
}

// skipGoto reads the rest of a goto statement, if word starts one.
func (r *reader) skipGoto(word syntax.Token) bool {
	if word.Text(r.text) != "goto" || !r.top().atStatement() || len(r.tokens) > 0 && !r.nextIs(syntax.Name) {
		return false
	}
	r.nameList()
	return true
}

func (f *frame) atStatement() bool {
	return !f.opener.IsOpener() && f.head == syntax.EOF && f.targets == nil && f.atFirstOperand()
}

func (f *frame) atFirstOperand() bool {
	return f.operand == nil && len(f.operators)+len(f.items) == 0
}

func (r *reader) declare(name string, local bool, value *Expr) *Variable {
	variable := &Variable{Name: name, Local: local, Value: value, hides: r.visible[name]}
	r.declared, r.visible[name] = append(r.declared, variable), variable
	return variable
}

// forget drops all but the first n variables.
func (r *reader) forget(n int) {
	for len(r.declared) > n {
		last := r.declared[len(r.declared)-1]
		r.declared = r.declared[:len(r.declared)-1]
		if r.visible[last.Name] = last.hides; last.hides == nil {
			delete(r.visible, last.Name)
		}
	}
}

// assign records a value. As the block may never run, it holds only to the end
// of the block, unless it is the first that a local is given.
func (r *reader) assign(target, value *Expr) {
	switch target.Kind {
	case Name:
		earlier := r.visible[target.Text]
		if earlier != nil && earlier.Value == nil {
			earlier.Value = value
		} else {
			r.declare(target.Text, earlier != nil && earlier.Local, value)
		}
	case Index:
		holder := target.Object.Variable
		if holder != nil && holder.Value != nil && holder.Value.Kind == Table && target.Key.Kind == String {
			holder.Value.Fields[target.Key.Text] = value
		}
	}
}
