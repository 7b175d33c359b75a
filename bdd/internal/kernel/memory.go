package kernel

import (
	"unsafe"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

const (
	entryBytes = int64(unsafe.Sizeof(entry{}))
	nodeBytes  = int64(unsafe.Sizeof(node{}))
	// slotBytes is a node's share of the slots and, rounded up, of the bit sets.
	slotBytes = 2*4 + 1
)

func (k *Kernel) bytes() int64 {
	return int64(len(k.nodes))*(nodeBytes+slotBytes) + int64(len(k.entries))*entryBytes + k.valued.bytes()
}

// afford reports whether extra bytes fit beside the present arrays, and counts them if so.
func (k *Kernel) afford(extra int64) bool {
	total := k.bytes() + extra
	if total > k.config.MaxBytes || k.meter.Room(extra) < extra {
		return false
	}
	k.stats.PeakBytes = max(k.stats.PeakBytes, total)
	return true
}

// grow enlarges the table if the limits allow it.
func (k *Kernel) grow() bool {
	old := len(k.nodes)
	if old >= min(maxCapacity, k.config.MaxNodes) {
		return false
	}
	// The old nodes stand beside the new while they are copied; the old slots are gone by then.
	extra := int64(old) * (2*nodeBytes + slotBytes)
	if !k.afford(extra) && k.recursion == nil {
		k.valued.park()
	}
	if !k.afford(extra) {
		return false
	}
	k.table.resize(2 * old)
	k.rehash()
	if len(k.entries) < max(min(len(k.nodes), tuning.RoomyCapacity), len(k.nodes)/tuning.NodesPerCacheEntry) {
		k.growCache()
	}
	k.schedule()
	return true
}

func (k *Kernel) growCache() {
	k.cacheGrown = k.meter.Steps
	// The cache may take a quarter of the memory, since it only saves time.
	if size := 2 * int64(len(k.entries)) * entryBytes; size <= k.config.MaxBytes/4 && k.afford(size) {
		k.cache.resize(2 * len(k.entries))
	}
}

// hugePage is the size from which an array is worth advice to the operating system.
const hugePage = 2 << 20

// plain lists the element types of the large arrays. None holds a pointer.
type plain interface {
	node | entry | valuedNode | valuedEntry | uint32
}

// allocate returns a zeroed array that will be read at random.
func allocate[T plain](n int) []T {
	s := make([]T, n)
	if b := bytesOf(s); len(b) >= hugePage {
		preferHugePages(b)
	}
	return s
}

// release gives back the memory of an array that will not be read again, without waiting for the
// Go collector, whose pace is set by the size of these very arrays.
func release[T plain](s []T) {
	if b := bytesOf(s); len(b) >= hugePage {
		discardPages(b)
	}
}

func bytesOf[T plain](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(element)))
}
