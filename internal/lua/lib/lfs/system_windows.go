package lfs

import (
	"io/fs"
	"math"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// onlyDirectory needs no flag here: listing anything else fails.
const onlyDirectory = 0

func detailsOf(info fs.FileInfo) details {
	data := info.Sys().(*syscall.Win32FileAttributeData)
	return details{
		links:    1,
		accessed: secondsOf(data.LastAccessTime),
		modified: secondsOf(data.LastWriteTime),
		changed:  secondsOf(data.CreationTime),
	}
}

// A file time counts ticks since 1601. Go converts it by way of nanoseconds,
// which overflow in 2262.
const (
	ticksPerSecond = 10_000_000
	unixEpoch      = 11_644_473_600 // seconds
)

func secondsOf(t syscall.Filetime) int64 {
	return (int64(t.HighDateTime)<<32|int64(t.LowDateTime))/ticksPerSecond - unixEpoch
}

func setTimes(path string, accessed, modified int64) error {
	var times [2]windows.Filetime
	for i, seconds := range [...]int64{accessed, modified} {
		if seconds <= -unixEpoch || seconds > math.MaxInt64/ticksPerSecond-unixEpoch {
			return syscall.EINVAL
		}
		ticks := (seconds + unixEpoch) * ticksPerSecond
		times[i] = windows.Filetime{HighDateTime: uint32(ticks >> 32), LowDateTime: uint32(ticks)}
	}
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	const evenADirectory = windows.FILE_FLAG_BACKUP_SEMANTICS
	file, err := windows.CreateFile(name, windows.FILE_WRITE_ATTRIBUTES, windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE, nil, windows.OPEN_EXISTING, evenADirectory, 0)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(file)
	return windows.SetFileTime(file, nil, &times[0], &times[1])
}

func touchNow(path string) error {
	now := time.Now()
	return os.Chtimes(path, now, now)
}

func lockRange(file *os.File, mode lockMode, start, length int64) error {
	if length == 0 {
		length = math.MaxInt64 - start
	}
	handle, low, high := windows.Handle(file.Fd()), uint32(length), uint32(length>>32)
	from := &windows.Overlapped{Offset: uint32(start), OffsetHigh: uint32(start >> 32)}
	if mode == unlocked {
		return windows.UnlockFileEx(handle, 0, low, high, from)
	}
	flags := uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	if mode == exclusive {
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	return windows.LockFileEx(handle, flags, 0, low, high, from)
}

// createLockFile makes a plain file, since symbolic links need a privilege.
func createLockFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return file.Close()
}
