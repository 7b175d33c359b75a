package limit

import (
	"context"
	"unsafe"
)

// smallTable is the bytes up to which a table grows without a look at the memory in use.
const smallTable = 1 << 20

// Grow makes room to append n elements to a table, or returns [ErrMemory]. Append would
// hold the old and the new array at once before the watch could notice.
func Grow[S ~[]T, T any](ctx context.Context, table *S, n int) error {
	if len(*table)+n <= cap(*table) {
		return nil
	}
	var element T
	size, needed := int64(unsafe.Sizeof(element)), int64(len(*table)+n)
	length := max(needed, 2*int64(cap(*table)))
	if length*size > smallTable {
		length = RoomForTables(ctx, length*size) / size
	}
	if length < needed {
		return ErrMemory
	}
	*table = append(make(S, 0, length), *table...)
	return nil
}
