// Package lazy puts off computations that a limit may unwind. Unlike sync.OnceValue, it
// tries again after one that did not return.
package lazy

// A Value is computed on first use. The zero value is ready.
type Value[T any] struct {
	value T
	known bool
}

// Get returns the value, which it computes if no earlier call did.
func (l *Value[T]) Get(compute func() T) T {
	if !l.known {
		l.value = compute()
		l.known = true
	}
	return l.value
}

// Func returns compute as a function that remembers its result.
func Func[T any](compute func() T) func() T {
	var l Value[T]
	return func() T { return l.Get(compute) }
}
