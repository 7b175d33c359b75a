package relation

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// An Entry is a method that shares its manager with the others in a race.
type Entry[T any] struct {
	// Advance goes on for about so many steps, and reports whether it has the answer.
	Advance func(steps int64) (T, bool)
	Share   float64
	// Expendable drops it if it runs out of memory. Not all of a race may be so.
	Expendable bool
}

// Race gives turns to some methods, each round twice as long as the last. It returns the first answer, and whose it is.
func Race[T any](m *bdd.Manager, turn int64, entries ...Entry[T]) (answer T, winner int) {
	methods := make([]schedule.Method[T], len(entries))
	for i, e := range entries {
		methods[i] = schedule.Method[T]{Share: e.Share, Advance: func(steps int64) (answer T, _ error) {
			done := false
			advance := func() error {
				answer, done = e.Advance(steps)
				return nil
			}
			if !e.Expendable {
				_ = advance()
			} else if m.Run(context.Background(), advance) != nil { // any other cause ends the next entry too
				return answer, schedule.ErrGaveUp
			}
			if !done {
				return answer, schedule.ErrUnfinished
			}
			return answer, nil
		}}
	}
	first, _ := schedule.First(context.Background(), schedule.Rounds{Turn: turn, Doubling: true}, methods...) // limits unwind past it
	return first.Value, first.Method
}
