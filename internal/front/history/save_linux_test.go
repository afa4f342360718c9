package history

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestFullDiskLeavesNoHalfEntry(t *testing.T) {
	content := numbered(30_000) // larger than the files that the test runner writes
	path := fileWith(t, content)
	f, long := open(t, path), strings.Repeat("long ", 20)

	var usual syscall.Rlimit
	syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual)
	syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(len(content)) + 10, Max: usual.Max})
	err := f.Add(long)
	syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)

	if data, _ := os.ReadFile(path); err == nil || string(data) != content {
		t.Fatalf("error %v; the file grew by %d bytes", err, len(data)-len(content))
	}
	add(t, f, "room again")
	if data, _ := os.ReadFile(path); string(data) != content+long+"\nroom again\n" {
		t.Errorf("the file ends in %q", data[len(content):])
	}
}

func TestTrimmingFollowsALink(t *testing.T) {
	const old = 60_000
	target, link := fileWith(t, numbered(old)), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(target, link); err != nil {
		t.Fatal(err)
	}
	add(t, open(t, link), "new")
	if got := open(t, target).Entries(); len(got) >= old || got[len(got)-1] != "new" {
		t.Errorf("the target has %d entries, the last %q", len(got), got[len(got)-1])
	}
}

func TestPipeIsRefusedWithoutWaiting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	if f, err := Open(path, finished); err == nil || f.Add("a") == nil {
		t.Error("a pipe was taken for a history")
	}
}
