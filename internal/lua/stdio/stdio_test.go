package stdio

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func open(t *testing.T) (*lua.LState, *Streams) {
	L := lua.NewState(lua.Options{SkipOpenLibs: true})
	t.Cleanup(L.Close)
	s := Open(L)
	s.SetBuffered(true)
	return L, s
}

func createFile(t *testing.T) *os.File {
	file, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func expectContents(t *testing.T, file *os.File, want string) {
	t.Helper()
	if got, err := os.ReadFile(file.Name()); string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

func TestStockStateIsLeftAlone(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	restore, ok := Redirect(L, nil, io.Discard, nil)
	restore()
	OnExit(L, func(int) {})()
	if ok || Flush(L) != nil || Close(L) != nil || Stdin(L) != nil || Of(L) != nil {
		t.Error("a stock state seems to have streams")
	}
}

func TestRedirectionsNest(t *testing.T) {
	L, s := open(t)
	var outer, inner strings.Builder
	restoreOuter, _ := Redirect(L, nil, &outer, &outer)
	s.Stdout.Print("a")
	restoreInner, _ := Redirect(L, nil, &inner, nil)
	s.Stdout.Print("b")
	s.Stderr.Print("c")
	restoreInner()
	s.Stdout.Print("d")
	restoreOuter()
	if outer.String() != "acd" || inner.String() != "b" || s.Stdout.OS() != os.Stdout {
		t.Errorf("outer got %q and inner %q", outer.String(), inner.String())
	}
}

func TestRedirectedInputIsNotReadAhead(t *testing.T) {
	L, s := open(t)
	in := bufio.NewReader(strings.NewReader("one\n2;rest"))
	restore, _ := Redirect(L, in, nil, nil)
	line, _ := s.Stdin.ReadLine(L)
	n, _ := s.Stdin.ReadNumber(L)
	restore()
	if rest, _ := io.ReadAll(in); line != "one" || n != 2 || string(rest) != ";rest" {
		t.Errorf("read %q and %v, and left %q", line, n, rest)
	}
}

func TestStdinSharesItsBuffer(t *testing.T) {
	L, s := open(t)
	s.Stdin.in.source = strings.NewReader("one\ntwo\nthree")
	first, _ := s.Stdin.ReadLine(L)
	c, _ := Stdin(L).(io.ByteReader).ReadByte()
	Redirect(L, Stdin(L), nil, nil)
	second, _ := s.Stdin.ReadLine(L)
	if first != "one" || c != 't' || second != "wo" {
		t.Errorf("read %q, %q and %q", first, c, second)
	}
}

func TestOutputKeepsItsOrder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are those of sh")
	}
	write := func(to io.Writer) {
		L, s := open(t)
		restore, _ := Redirect(L, strings.NewReader(""), to, to)
		defer restore()
		s.Stdout.Print("1")
		s.Stderr.Print("2")
		s.Stdout.Print("3")
		s.Execute(L, "printf 4")
		s.Stdout.Print("5")
		pipe, _ := s.Popen("cat", "w")
		pipe.Print("7")
		s.Stdout.Print("6")
		pipe.Close(L)
		s.Stdout.Print("8")
		unclosed, _ := s.Popen("cat", "w")
		unclosed.Print("9")
		Close(L)
	}
	file, text := createFile(t), &strings.Builder{}
	write(file)
	expectContents(t, file, "123456789")
	if write(text); text.String() != "123456789" {
		t.Errorf("the writer got %q", text)
	}
}

// A slowWriter calls reached before it takes its first text.
type slowWriter struct {
	text    strings.Builder
	reached func()
}

func (w *slowWriter) Write(p []byte) (int, error) {
	if w.text.Len() == 0 {
		w.reached()
	}
	return w.text.Write(p)
}

func TestSlowReaderGetsAllOfAChildsOutput(t *testing.T) {
	testenv.Program(t, "sh")
	questions, answers, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer questions.Close()
	defer answers.Close() // which ends the program that is left running
	out := &slowWriter{reached: func() {
		io.WriteString(answers, "go on\n")
		time.Sleep(3 * stragglerTime)
	}}
	command := ShellCommand("echo one; read line; echo two >&2; exec 3<&0; read line <&3 &")
	command.Stdin, command.Stdout, command.Stderr = questions, out, out
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	if err := command.Wait(); err != nil || out.text.String() != "one\ntwo\n" {
		t.Errorf("got %q and %v", out.text.String(), err)
	}
}

func TestFloodFromAProgramLeftRunningEnds(t *testing.T) {
	testenv.Program(t, "yes")
	L, s := open(t)
	Redirect(L, strings.NewReader(""), io.Discard, io.Discard)
	if status := s.Execute(L, "yes &"); status != 0 {
		t.Errorf("the status was %d", status)
	}
}

func TestExitFlushes(t *testing.T) {
	L, s := open(t)
	stdout, other := createFile(t), createFile(t)
	Redirect(L, nil, stdout, nil)
	file, err := s.OpenFile(other.Name(), "w")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close(L)
	s.Stdout.Print("out\n")
	file.Print("other")
	expectContents(t, stdout, "")
	status := 0
	OnExit(L, func(code int) {
		status = code
		expectContents(t, stdout, "out\n")
		expectContents(t, other, "other")
	})
	if s.Exit(3); status != 3 {
		t.Errorf("the status was %d", status)
	}
}

func TestFlushFromAnotherGoroutine(t *testing.T) {
	L, s := open(t)
	target := createFile(t)
	file, err := s.OpenFile(target.Name(), "w")
	if err != nil {
		t.Fatal(err)
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		for range 200 {
			s.FlushWithin(time.Minute)
		}
	}()
	for range 20000 {
		file.Print("ab")
	}
	<-done
	file.Close(L)
	expectContents(t, target, strings.Repeat("ab", 20000))
}

func TestFlushWithinGivesUp(t *testing.T) {
	L, s := open(t)
	unread, out := io.Pipe()
	Redirect(L, nil, out, nil)
	s.Stdout.Print("stuck")
	s.FlushWithin(time.Millisecond)
	if text, _ := io.ReadAll(io.LimitReader(unread, 5)); string(text) != "stuck" {
		t.Errorf("the flush was writing %q", text)
	}
}
