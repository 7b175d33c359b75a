package kernel

import (
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages spares most address translations of a table that is read at random.
func preferHugePages(b []byte) { advise(b, syscall.MADV_HUGEPAGE) }

func discardPages(b []byte) { advise(b, syscall.MADV_DONTNEED) }

// advise covers the whole pages inside b. Advice that is refused costs only speed.
func advise(b []byte, advice int) {
	page := os.Getpagesize()
	b = b[int(-uintptr(unsafe.Pointer(&b[0])))&(page-1):]
	_ = syscall.Madvise(b[:len(b)&^(page-1)], advice)
}
