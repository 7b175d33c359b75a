// Package slab hands out small slices from large ones, which spares the
// allocator and the collector where millions are made and all die together.
package slab

// A Slab allocates slices of T. The zero value is ready for use.
type Slab[T any] struct {
	free []T
	size int
}

// Take returns n zero values, with no spare capacity.
func (s *Slab[T]) Take(n int) []T {
	const smallest, largest = 64, 1 << 14
	if n == 0 {
		return nil
	}
	if n > len(s.free) {
		s.size = min(max(2*s.size, smallest), largest)
		s.free = make([]T, max(n, s.size))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// Clone returns a copy of values.
func (s *Slab[T]) Clone(values []T) []T {
	taken := s.Take(len(values))
	copy(taken, values)
	return taken
}
