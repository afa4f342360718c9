package editor

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/termtest"
)

func TestBlockIsIndentedAsItIsTyped(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("if a then\rt = {\r1,\r}\relseif b then\rrepeat\runtil c\relse\rendpoint = 1\rend")
	r.WaitForScreen("> if a then", ">>   t = {", ">>     1,", ">>   }", ">> elseif b then",
		">>   repeat", ">>   until c", ">> else", ">>   endpoint = 1", ">> end")
	r.Type(enter)
	r.wantText("if a then\n  t = {\n    1,\n  }\nelseif b then\n  repeat\n  until c\nelse\n  endpoint = 1\nend")
}

func TestIndentationByHandAndInStringsIsKept(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("do\rs = [[\rend\r]]\r  end\r")
	r.wantText("do\n  s = [[\nend\n]]\n    end")
}

func TestEarlierLineCanBeMended(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("function f()\rreturn 1\rend" + up + end + backspace + "2" + up + end + enter + "g()")
	r.WaitForScreen("> function f()", ">>   g()", ">>   return 2", ">> end")
	r.WaitForCursor(8, 1)
	r.Type(down + down + left + enter)
	r.wantText("function f()\n  g()\n  return 2\nend")
	r.WaitForCursor(0, 4)
}

func TestAltEnterForcesALine(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("a = 1" + altEnter + "b = 2\x1b[13;2uc = 3" + enter)
	r.wantText("a = 1\nb = 2\nc = 3")
}

func TestTabIndentsInLeadingBlanks(t *testing.T) {
	r := open(t, completing("print"))
	r.Type(tab + " " + tab + tab + shiftTab + "x" + enter)
	r.wantText("    x")
}

func TestFeaturesCanBeOff(t *testing.T) {
	r := open(t, Request{Prompt: "> ", Continuation: ">> ", History: []string{"do more"}, Finished: luaRequest().Finished, Color: true})
	r.Type("do" + tab + termtest.F1 + "\rx()")
	r.WaitForScreen("> do", ">> x()")
	if style := r.StyleOf("do"); style != (termtest.Style{}) {
		t.Errorf("style %+v", style)
	}
}

func TestHighlightingCrossesLinesAndMarksBrackets(t *testing.T) {
	r := open(t, luaRequest())
	r.Type("f([[one\rtwo]], x")
	r.WaitForScreen("> f([[one", ">> two]], x")
	if one := r.StyleOf("one"); one == r.StyleOf("x") || one != r.StyleOf("two") {
		t.Errorf("one is %+v, two is %+v", one, r.StyleOf("two"))
	}
	unmarked := r.StyleOf("(")
	r.Type(")")
	r.WaitUntil("a marked bracket", func() bool { return r.StyleOf("(") != unmarked && r.StyleOf("(") == r.StyleOf(")") })
	r.Type(enter)
	r.outcome()
	r.WaitUntil("the mark to go", func() bool { return r.StyleOf("(") == unmarked })
}

func TestPasteArrivesUntouchedAndWaits(t *testing.T) {
	r := open(t, completing("print"))
	r.Paste("do\r\n\tpr\t= 1\rend\n'\x1b[31m\x03\xff\u202e'")
	r.WaitForScreen("> do", ">>     pr  = 1", ">> end", ">> '^[[31m^C<ff><U+202E>'")
	if len(r.outcomes) > 0 || strings.Contains(r.Output(), "\x1b[31m\x03") {
		t.Fatal("the paste was run, or sent to the terminal")
	}
	r.Send(enter)
	r.wantText("do\n\tpr\t= 1\nend\n'\x1b[31m\x03\xff\u202e'")
}

func TestCtrlCEndsAPasteThatIsNeverClosed(t *testing.T) {
	r := open(t, luaRequest())
	r.Send("\x1b[200~abc")
	r.WaitFor("> abc")
	r.Send(ctrl('C'))
	r.wantResult("", ErrInterrupted)
}

func TestPasteWithoutBracketsIsNotMangled(t *testing.T) {
	inputs := []string{"if x then\n\tpr\t= 1\n  y = 'pr\tb'\nz = print\t\n    end", "pr\t-- note", "f('\t', {1,\t'a'})", "print\t(1)"}
	for _, lineEnd := range []string{"\r", "\n", "\r\n"} {
		r := open(t, completing("print"))
		r.Send(strings.ReplaceAll(strings.Join(inputs, "\n")+"\n", "\n", lineEnd))
		r.wantText(inputs[0])
		for _, input := range inputs[1:] {
			r.read(completing("print")).wantText(input)
		}
	}
}

func TestKeysInOneBurstStillIndentAndComplete(t *testing.T) {
	inputs := [][2]string{
		{"pr\t", "print"},
		{"pr\t(1) .. pa\t(2)", "print(1) .. pairs(2)"},
		{"x = pr\t == 1", "x = print == 1"},
		{"pr\t2", "print2"}, // as text it would be an error
		{"if x then\rdo\rpr\t()\r\rend\relse\rs = [[\rend\r]]\rend", "if x then\n  do\n    print()\n\n  end\nelse\n  s = [[\nend\n]]\nend"},
		{"do\r    x()\ry()\rend", "do\n    x()\ny()\nend"},
	}
	r := open(t, completing("print", "pairs"))
	var burst string
	for _, input := range inputs {
		burst += input[0] + enter
	}
	r.Send(burst)
	r.wantText(inputs[0][1])
	for _, input := range inputs[1:] {
		r.read(completing("print", "pairs")).wantText(input[1])
	}
}

func TestThousandsOfPastedInputsAllArrive(t *testing.T) {
	var inputs []string
	for i := range 1500 {
		inputs = append(inputs, fmt.Sprintf("x%d = %d", i, i))
	}
	r := open(t, luaRequest())
	go r.Send(strings.Join(inputs, enter) + enter)
	r.wantText(inputs[0])
	for _, want := range inputs[1:] {
		wantRead(t, t.Context(), r.editor, want, nil)
	}
}

func TestKeysTypedWhileCodeRunsAreKept(t *testing.T) {
	r := newRig(t, 40, 10, "")
	r.Send("do\r  x()\rend\r" + ctrl('D') + "unfin")
	r.WaitFor("unfin")
	r.read(luaRequest()).wantText("do\n  x()\nend")
	r.read(luaRequest()).wantResult("", io.EOF)
	r.read(luaRequest()).Send("ished\r")
	r.wantText("unfinished")
}

func TestLineAfterEnterIsLeftForTheProgram(t *testing.T) {
	r := open(t, luaRequest())
	r.Send("io.read()\rfor the program\r")
	r.wantText("io.read()")
	line := make([]byte, 100)
	if n, err := r.TTY().Read(line); string(line[:n]) != "for the program\n" {
		t.Errorf("the program read %q, %v", line[:n], err)
	}
}

// numberedBlock returns a finished block of that many lines.
func numberedBlock(lines int) string {
	var block strings.Builder
	block.WriteString("do\n")
	for i := 2; i < lines; i++ {
		fmt.Fprintf(&block, "  print('line', %d, t.x + 0.5)\n", i)
	}
	return block.String() + "end"
}

func TestLongPasteWithoutBracketsIsCheckedRarely(t *testing.T) {
	for _, indent := range []string{"  ", ""} {
		request, checks := luaRequest(), 0
		finished := request.Finished
		request.Finished = func(text string) bool { checks++; return finished(text) }
		request.Indent = nil
		r := open(t, request)
		block := strings.ReplaceAll(numberedBlock(1000), "\n  ", "\n"+indent)
		r.Send(strings.ReplaceAll(block, "\n", "\r") + "\r")
		r.wantText(block)
		if checks > 500 {
			t.Errorf("indented by %q: Finished was called %d times", indent, checks)
		}
	}
}

func TestBlockTallerThanTheWindowScrolls(t *testing.T) {
	r := newRig(t, 40, 5, "").read(luaRequest())
	block := numberedBlock(30)
	lines := strings.Split("> "+strings.ReplaceAll(block, "\n", "\n>> "), "\n")
	r.Paste(block)
	r.WaitForScreen(lines[25:]...)
	for top := 29; top >= 0; top-- {
		r.WaitForScreen(lines[min(top, 25):][:5]...)
		r.Type(up)
	}
	for bottom := 0; bottom < 30; bottom++ {
		r.WaitForScreen(lines[max(bottom-4, 0):][:5]...)
		r.Type(down)
	}
	r.Type(enter)
	r.wantText(block)
	r.Sync()
	if all := append(r.Scrollback(), r.Lines()...); !slices.Equal(all, lines) {
		t.Errorf("left behind:\n%s", strings.Join(all, "\n"))
	}
}
