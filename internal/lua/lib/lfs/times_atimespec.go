//go:build darwin || freebsd || netbsd

package lfs

import "syscall"

func timesOf(s *syscall.Stat_t) (accessed, changed syscall.Timespec) { return s.Atimespec, s.Ctimespec }
