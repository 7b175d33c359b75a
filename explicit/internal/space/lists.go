package space

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// Mark tabulates a predicate on the numbers below n.
func Mark(ctx context.Context, n int, holds func(int) bool) ([]bool, error) {
	marks, err := Allocate[bool](ctx, n)
	if err != nil {
		return nil, err
	}
	return marks, limit.Each(ctx, n, func(i int) { marks[i] = holds(i) })
}

// Lists holds a list for each state in two flat arrays.
type Lists[T any] struct {
	first []uint32
	items []T
}

// Of returns the list of a state, which the caller must not change.
func (l Lists[T]) Of(s ID) []T { return l.items[l.first[s]:l.first[s+1]] }

// Gather sorts items into the lists of so many states. It calls produce twice
// with each number below sources, and must be given the same items both times.
func Gather[T any](ctx context.Context, states, sources int, produce func(source int, add func(ID, T))) (Lists[T], error) {
	first, err := Allocate[uint32](ctx, states+2)
	if err != nil {
		return Lists[T]{}, err
	}
	count := func(s ID, _ T) { first[s+2]++ }
	if err := limit.Each(ctx, sources, func(i int) { produce(i, count) }); err != nil {
		return Lists[T]{}, err
	}
	for i := 1; i < len(first); i++ {
		first[i] += first[i-1]
	}
	items, err := Allocate[T](ctx, int(first[states+1]))
	if err != nil {
		return Lists[T]{}, err
	}
	// first[s+1] runs from the start of the list of s to its end, where the next begins.
	place := func(s ID, item T) {
		items[first[s+1]] = item
		first[s+1]++
	}
	return Lists[T]{first, items}, limit.Each(ctx, sources, func(i int) { produce(i, place) })
}
