package stdio

import (
	"os"
	"runtime"
	"sync"
	"weak"
)

// openFiles knows the files that a state has open, without keeping the program
// from dropping them. One that is dropped is closed some time after Go's next
// collection.
type openFiles struct {
	mu    sync.Mutex
	users map[*os.File]weak.Pointer[File]
}

func (o *openFiles) add(file *os.File, user *File) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.users == nil {
		o.users = map[*os.File]weak.Pointer[File]{}
	}
	o.users[file] = weak.Make(user)
	runtime.AddCleanup(user, func(file *os.File) { _ = o.close(file) }, file)
}

func (o *openFiles) close(file *os.File) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	delete(o.users, file)
	return file.Close()
}

// closeDropped closes every dropped file before it returns.
func (o *openFiles) closeDropped() {
	runtime.GC()
	o.closeIf(func(user *File) bool { return user == nil })
}

func (o *openFiles) closeAll() { o.closeIf(func(*File) bool { return true }) }

func (o *openFiles) closeIf(unwanted func(user *File) bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for file, user := range o.users {
		if unwanted(user.Value()) {
			delete(o.users, file)
			_ = file.Close() // the program has given up its result
		}
	}
}
