package schedule

import (
	"context"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// counting returns a method that needs so many steps, notes each in a log, and then ends as told.
func counting(name string, steps int, log *[]string, err error) Method[string] {
	return Method[string]{Run: func(ctx context.Context) (string, error) {
		for range steps {
			MeterOf(ctx).Spend(1)
			if ctx.Err() != nil {
				return "", ctx.Err()
			}
			if log != nil {
				*log = append(*log, name)
			}
		}
		return name, err
	}}
}

const endless = math.MaxInt

func TestMethodsTakeTurns(t *testing.T) {
	var log []string
	slow, late, brief := counting("s", endless, &log, nil), counting("l", 3, &log, nil), counting("b", endless, &log, nil)
	slow.Share, late.After, brief.Until = 0.5, 2, 2
	answer, err := First(t.Context(), Rounds{Turn: 2}, slow, late, brief)
	require.NoError(t, err)
	assert.Equal(t, Answer[string]{"l", 1, 3}, answer)
	assert.Equal(t, "sbbsllsl", strings.Join(log, ""))
}

func TestMethodsThatShareTheirDataAdvanceInTurn(t *testing.T) {
	done := int64(0)
	advance := func(steps int64) (int64, error) {
		done += steps
		if done < 25 {
			return 0, ErrUnfinished
		}
		return done, nil
	}
	answer, err := First(t.Context(), Rounds{Turn: 10}, Method[int64]{Advance: advance}, Method[int64]{Advance: advance, Share: 2})
	require.NoError(t, err)
	assert.Equal(t, Answer[int64]{Value: 30, Method: 1}, answer)
}

func TestALimitDropsOnlyItsMethodInTurnsOrSideBySide(t *testing.T) {
	tooLarge := limit.Exceeded("things", 1)
	for _, parallel := range []bool{false, true} {
		rounds := Rounds{Turn: 2, Parallel: parallel}
		answer, err := First(t.Context(), rounds, counting("a", 5, nil, tooLarge), counting("b", 1, nil, ErrGaveUp), counting("c", 5000, nil, nil))
		require.NoError(t, err)
		assert.Equal(t, "c", answer.Value)

		_, err = First(t.Context(), rounds, counting("a", 5, nil, tooLarge), counting("b", 50, nil, ErrGaveUp))
		assert.Equal(t, tooLarge, err)

		_, err = First(t.Context(), rounds, counting("a", endless, nil, nil), counting("b", 5, nil, io.EOF))
		assert.Equal(t, io.EOF, err)

		rounds.Budget = 100
		_, err = First(t.Context(), rounds, counting("a", endless, nil, nil), counting("b", endless, nil, nil))
		assert.Equal(t, ErrUnfinished, err)
	}
}

func TestAMethodThatRestsGoesOnWhenItIsLeftAlone(t *testing.T) {
	resting := counting("r", 100, nil, nil)
	resting.Until = 4
	answer, err := First(t.Context(), Rounds{Turn: 2}, counting("a", 50, nil, ErrGaveUp), resting)
	require.NoError(t, err)
	assert.Equal(t, "r", answer.Value)
}

func TestAMethodThatLackedMemoryBesideAnotherRunsAgainAlone(t *testing.T) {
	var log []string
	_, err := First(t.Context(), Rounds{Turn: 2}, counting("a", 3, &log, limit.ErrMemory), counting("b", 4, &log, limit.ErrMemory))
	require.ErrorIs(t, err, limit.ErrMemory)
	assert.Equal(t, "aabbabb"+"aaa", strings.Join(log, ""))
}

func TestAnAnswerOutlivesALimitSideBySide(t *testing.T) {
	ctx, stop := context.WithCancelCause(t.Context())
	answered := Method[string]{Run: func(ctx context.Context) (string, error) {
		MeterOf(ctx).Spend(10)
		<-ctx.Done()
		return "found", nil
	}}
	greedy := Method[string]{Run: func(context.Context) (string, error) {
		stop(limit.ErrMemory)
		return "", limit.ErrMemory
	}}
	answer, err := First(ctx, Rounds{Turn: 2, Parallel: true}, answered, greedy)
	require.NoError(t, err)
	assert.Equal(t, "found", answer.Value)
}

func TestAPanicReachesTheCaller(t *testing.T) {
	faulty := Method[string]{Run: func(context.Context) (string, error) { panic("at fault") }}
	assert.Panics(t, func() { _, _ = First(t.Context(), Rounds{Turn: 2}, counting("a", endless, nil, nil), faulty) })
}

func TestAMethodThatGivesTurnsItselfStillTakesItsOwn(t *testing.T) {
	for _, inner := range [][]Method[string]{{counting("a", endless, nil, nil)}, {counting("a", endless, nil, nil), counting("b", endless, nil, nil)}} {
		nesting := Method[string]{Run: func(ctx context.Context) (string, error) {
			answer, err := First(ctx, Rounds{Turn: 3}, inner...)
			return answer.Value, err
		}}
		answer, err := First(t.Context(), Rounds{Turn: 2}, nesting, counting("c", 50, nil, nil))
		require.NoError(t, err)
		assert.Equal(t, "c", answer.Value)
	}
}
