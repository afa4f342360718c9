//go:build unix && !(darwin || freebsd || netbsd)

package lfs

import "syscall"

func timesOf(s *syscall.Stat_t) (accessed, changed syscall.Timespec) { return s.Atim, s.Ctim }
