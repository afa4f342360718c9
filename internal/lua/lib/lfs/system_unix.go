//go:build unix

package lfs

import (
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const onlyDirectory = unix.O_DIRECTORY

func detailsOf(info fs.FileInfo) details {
	s := info.Sys().(*syscall.Stat_t)
	accessed, changed := timesOf(s)
	return details{
		device: uint64(s.Dev), inode: uint64(s.Ino), links: uint64(s.Nlink),
		user: uint64(s.Uid), group: uint64(s.Gid), specialDevice: uint64(s.Rdev),
		accessed: int64(accessed.Sec), modified: info.ModTime().Unix(), changed: int64(changed.Sec),
		blocks: int64(s.Blocks), blockSize: int64(s.Blksize),
	}
}

// touchNow needs only the right to write; naming a time needs ownership.
func touchNow(path string) error { return unix.Utimes(path, nil) }

// setTimes avoids os.Chtimes, whose count of nanoseconds overflows in 2262.
func setTimes(path string, accessed, modified int64) error {
	var times [2]unix.Timespec
	for i, seconds := range [...]int64{accessed, modified} {
		var err error
		if times[i], err = unix.TimeToTimespec(time.Unix(seconds, 0)); err != nil {
			return err
		}
	}
	return unix.UtimesNano(path, times[:])
}

func lockRange(file *os.File, mode lockMode, start, length int64) error {
	lock := unix.Flock_t{Type: unix.F_UNLCK, Whence: io.SeekStart, Start: start, Len: length}
	switch mode {
	case shared:
		lock.Type = unix.F_RDLCK
	case exclusive:
		lock.Type = unix.F_WRLCK
	}
	return unix.FcntlFlock(file.Fd(), unix.F_SETLK, &lock)
}

func createLockFile(path string) error { return os.Symlink("lock", path) }
