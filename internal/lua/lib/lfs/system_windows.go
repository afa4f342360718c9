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
		accessed: data.LastAccessTime.Nanoseconds() / int64(time.Second),
		changed:  data.CreationTime.Nanoseconds() / int64(time.Second),
	}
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
