package space

import (
	"os"
	"syscall"
	"unsafe"
)

// adviseHugePages makes a large array cheap to fill and to read at random.
func adviseHugePages(start unsafe.Pointer, bytes int64) {
	skip := -uintptr(start) % uintptr(os.Getpagesize())
	_ = syscall.Madvise(unsafe.Slice((*byte)(start), bytes)[skip:], syscall.MADV_HUGEPAGE) // a refusal costs only speed
}
