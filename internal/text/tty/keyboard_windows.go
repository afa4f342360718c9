package tty

import (
	"context"
	"os"
	"sync"
	"time"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Pipes and files cannot be polled on Windows.
func (l *Lines) readPolling(context.Context) (fragment, bool) { return fragment{}, false }

// queued is 0, since only a console's input can be counted.
func queued(int) int { return 0 }

// understandsEscapes switches escape sequences on. They stay on, for the
// coloured output that follows a read.
func understandsEscapes(out uintptr) bool {
	var mode uint32
	return windows.GetConsoleMode(windows.Handle(out), &mode) == nil &&
		windows.SetConsoleMode(windows.Handle(out), mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

// Keyboard is a console's input, held in raw mode until Close.
// Wake and Restore may be called from any goroutine.
type Keyboard struct {
	console   windows.Handle
	readInput *windows.LazyProc
	peekInput *windows.LazyProc
	typed     []byte // decoded and not yet read
	surrogate rune   // the first half of a character

	mu     sync.Mutex
	alarm  windows.Handle // an event; zero after Close
	normal *uint32        // the mode to go back to; nil while it is in force
}

// inputRecord is INPUT_RECORD, seen as a key event.
type inputRecord struct {
	kind, _                   uint16
	down                      int32
	repeat, _, _, utf16Letter uint16
	_                         uint32
}

// Grab puts the console in raw mode.
func (t *Terminal) Grab() (*Keyboard, error) {
	alarm, err := windows.CreateEvent(nil, 0, 0, nil)
	if err != nil {
		return nil, err
	}
	kernel := windows.NewLazySystemDLL("kernel32.dll")
	k := &Keyboard{
		console:   windows.Handle(t.in),
		readInput: kernel.NewProc("ReadConsoleInputW"),
		peekInput: kernel.NewProc("PeekConsoleInputW"),
		alarm:     alarm,
	}
	if err := k.Raw(); err != nil {
		k.Close()
		return nil, err
	}
	return k, nil
}

// Close restores the console.
func (k *Keyboard) Close() {
	k.Restore()
	k.mu.Lock()
	defer k.mu.Unlock()
	_ = windows.CloseHandle(k.alarm)
	k.alarm = 0
}

// Raw enters raw mode, in which keys arrive as a terminal would send them.
func (k *Keyboard) Raw() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.normal == nil {
		var normal uint32
		if err := windows.GetConsoleMode(k.console, &normal); err != nil {
			return err
		}
		k.normal = &normal
	}
	const cooked = windows.ENABLE_ECHO_INPUT | windows.ENABLE_PROCESSED_INPUT | windows.ENABLE_LINE_INPUT
	return windows.SetConsoleMode(k.console, *k.normal&^cooked|windows.ENABLE_VIRTUAL_TERMINAL_INPUT|windows.ENABLE_WINDOW_INPUT)
}

// Restore gives the console its normal mode back.
func (k *Keyboard) Restore() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.normal != nil {
		_ = windows.SetConsoleMode(k.console, *k.normal) // fails only if the console is gone
		k.normal = nil
	}
}

// Wait reports whether Read has something to return. It gives up after
// timeout, unless that is negative, and on Wake or a resize.
func (k *Keyboard) Wait(timeout time.Duration) (bool, error) {
	if len(k.typed) > 0 {
		return true, nil
	}
	milliseconds := uint32(windows.INFINITE)
	if timeout >= 0 {
		milliseconds = uint32((timeout + time.Millisecond - 1) / time.Millisecond)
	}
	event, err := windows.WaitForMultipleObjects([]windows.Handle{k.console, k.alarm}, false, milliseconds)
	if err != nil || event != windows.WAIT_OBJECT_0 {
		return false, err
	}
	for err == nil && len(k.typed) == 0 && k.Queued() {
		err = k.takeEvent()
	}
	return len(k.typed) > 0, err
}

// event reads or peeks at the console's next event.
func (k *Keyboard) event(get *windows.LazyProc) (record inputRecord, found bool, err error) {
	var count uint32
	ok, _, err := get.Call(uintptr(k.console), uintptr(unsafe.Pointer(&record)), 1, uintptr(unsafe.Pointer(&count)))
	if ok == 0 {
		return record, false, err
	}
	return record, count > 0, nil
}

func (r inputRecord) isTyping() bool {
	return r.kind == windows.KEY_EVENT && r.down != 0 && r.utf16Letter != 0
}

func (k *Keyboard) takeEvent() error {
	record, _, err := k.event(k.readInput)
	if record.kind == windows.WINDOW_BUFFER_SIZE_EVENT {
		k.Wake()
	}
	if !record.isTyping() {
		return err
	}
	letter := rune(record.utf16Letter)
	if utf16.IsSurrogate(letter) {
		if k.surrogate == 0 {
			k.surrogate = letter
			return nil
		}
		letter, k.surrogate = utf16.DecodeRune(k.surrogate, letter), 0
	}
	for range max(record.repeat, 1) {
		k.typed = utf8.AppendRune(k.typed, letter)
	}
	return nil
}

// Wake ends the current or next Wait.
func (k *Keyboard) Wake() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.alarm != 0 {
		_ = windows.SetEvent(k.alarm)
	}
}

// Queued reports whether more input has arrived. It drops other events, such
// as the release of a key.
func (k *Keyboard) Queued() bool {
	for len(k.typed) == 0 {
		record, found, _ := k.event(k.peekInput)
		if !found || record.isTyping() || k.takeEvent() != nil {
			return record.isTyping()
		}
	}
	return true
}

// Read takes input after a successful Wait.
func (k *Keyboard) Read(p []byte) (int, error) {
	n := copy(p, k.typed)
	k.typed = k.typed[n:]
	return n, nil
}

// CanSuspend reports false: Windows has no job control.
func (k *Keyboard) CanSuspend() bool { return false }

// Suspend does nothing.
func (k *Keyboard) Suspend() {}

// Continued reports false.
func (k *Keyboard) Continued() bool { return false }

// Unread is zero, since a console's queue cannot be read after Close.
func (k *Keyboard) Unread() int { return 0 }

// ReadTyped is terminal.Read: a console splits keys into lines as they are read.
func ReadTyped(terminal *os.File, p []byte) (int, error) { return terminal.Read(p) }
