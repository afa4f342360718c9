package lpeg

// An opcode that cannot do what it says fails: the machine goes back to the
// newest alternative on its stack.
type opcode uint8

const (
	opEnd       opcode = iota // the match has succeeded
	opFail                    // fail
	opByte                    // match char
	opSet                     // match a byte of set
	opText                    // match the text of nodes[n]
	opCodePoint               // match a code point in the range of nodes[n]
	opSkip                    // match n bytes
	opBack                    // move n bytes back
	opSpan                    // match all the bytes of set that come next
	opSeek                    // match all the bytes before the next char
	opAbsent                  // fail at a byte of set

	opJump   // go to n
	opTest   // go to n, unless at a byte of set
	opTake   // opTest, which also does the next instruction: that one matches the byte
	opSwitch // go to where switches[n] says for the next byte, if there is one
	opCall   // go to n, until opReturn
	opReturn

	opTry     // push n as an alternative
	opTestTry // opTest, then opTry
	opCommit  // drop the newest alternative, and go to n
	opRewind  // go back to the newest alternative, drop it, and go to n instead
	opRefuse  // drop the newest alternative, and fail

	opOpen      // start the capture nodes[n]
	opClose     // end the innermost open capture
	opCapture   // the whole of the capture nodes[n], which holds no other, over the last char bytes
	opMatchTime // opClose, which lets the capture's function decide how to go on
)

func (op opcode) hasTarget() bool {
	switch op {
	case opJump, opTest, opTake, opCall, opTry, opTestTry, opCommit, opRewind:
		return true
	}
	return false
}

// A byteTable is a byteSet in the form that is quickest to ask.
type byteTable [256]bool

type instruction struct {
	op   opcode
	char byte
	n    int32
	set  *byteTable
}

// A program is a pattern, compiled.
type program struct {
	code     []instruction
	nodes    []*node
	switches []*[256]int32
}

// shorten takes the detours out of finished code.
func (p *program) shorten() {
	for pc := range p.code {
		in := &p.code[pc]
		if in.op.hasTarget() {
			in.n = p.destination(in.n)
		}
		switch {
		case in.op == opJump && p.code[in.n].op == opReturn:
			in.op = opReturn
		case in.op == opTest && p.code[pc+1].set == in.set && (p.code[pc+1].op == opSet || p.code[pc+1].op == opByte):
			in.op = opTake
		}
	}
	// A rule that ends in a call needs no stack, so it can search a long subject.
	for pc := range p.code {
		if in := &p.code[pc]; in.op == opCall && p.code[p.destination(int32(pc+1))].op == opReturn {
			in.op = opJump
		}
	}
}

// destination returns the first instruction from pc on that is not a forward jump.
func (p *program) destination(pc int32) int32 {
	for p.code[pc].op == opJump && p.code[pc].n > pc {
		pc = p.code[pc].n
	}
	return pc
}
