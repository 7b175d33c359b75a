package schedule

import "context"

// Within runs one method for at most so many steps, and returns ErrUnfinished if it needs more.
// The meter of ctx, if it has one, does not hear of them.
func Within[T any](ctx context.Context, steps int64, run func(context.Context) (T, error)) (T, error) {
	answer, err := First(context.WithValue(ctx, meterKey{}, (*Meter)(nil)), Rounds{Turn: steps, Budget: steps}, Method[T]{Run: run})
	return answer.Value, err
}
