package stdio

import (
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

// explainErrno gives the text and number that Microsoft's C library has for an
// error of Windows, or for one that Go has made up in the likeness of Unix's.
func explainErrno(errno syscall.Errno) (text string, code int) {
	switch errno {
	case windows.ERROR_FILE_NOT_FOUND, windows.ERROR_PATH_NOT_FOUND, windows.ERROR_INVALID_DRIVE,
		windows.ERROR_NO_MORE_FILES, windows.ERROR_BAD_NETPATH, windows.ERROR_BAD_NET_NAME,
		windows.ERROR_BAD_PATHNAME, windows.ERROR_FILENAME_EXCED_RANGE:
		return "No such file or directory", 2
	case syscall.EIO:
		return "Input/output error", 5
	case windows.ERROR_BAD_FORMAT:
		return "Exec format error", 8
	case syscall.EBADF, windows.ERROR_INVALID_HANDLE:
		return "Bad file descriptor", 9
	case windows.ERROR_NOT_ENOUGH_MEMORY, windows.ERROR_NOT_ENOUGH_QUOTA:
		return "Not enough space", 12
	case syscall.EISDIR, windows.ERROR_ACCESS_DENIED, windows.ERROR_CURRENT_DIRECTORY,
		windows.ERROR_WRITE_PROTECT, windows.ERROR_NOT_READY, windows.ERROR_SHARING_VIOLATION,
		windows.ERROR_LOCK_VIOLATION, windows.ERROR_NETWORK_ACCESS_DENIED, windows.ERROR_CANNOT_MAKE,
		windows.ERROR_DRIVE_LOCKED, windows.ERROR_SEEK_ON_DEVICE, windows.ERROR_NOT_LOCKED, windows.ERROR_LOCK_FAILED:
		return "Permission denied", 13
	case windows.ERROR_FILE_EXISTS, windows.ERROR_ALREADY_EXISTS:
		return "File exists", 17
	case windows.ERROR_NOT_SAME_DEVICE:
		return "Improper link", 18
	case syscall.EINVAL, syscall.ESPIPE, windows.ERROR_INVALID_FUNCTION, windows.ERROR_INVALID_PARAMETER,
		windows.ERROR_INVALID_NAME, windows.ERROR_NEGATIVE_SEEK, windows.ERROR_DIRECTORY, windows.ERROR_NO_DATA:
		return "Invalid argument", 22
	case windows.ERROR_TOO_MANY_OPEN_FILES:
		return "Too many open files", 24
	case syscall.EFBIG:
		return "File too large", 27
	case windows.ERROR_DISK_FULL:
		return "No space left on device", 28
	case windows.ERROR_BROKEN_PIPE:
		return "Broken pipe", 32
	case windows.ERROR_DIR_NOT_EMPTY:
		return "Directory not empty", 41
	}
	// C calls the rest an invalid argument, which hides the cause.
	return strings.TrimSuffix(errno.Error(), "."), 22
}
