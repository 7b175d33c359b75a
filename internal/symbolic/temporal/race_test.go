package temporal

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/symbolic/relation"
)

// Forward search never ends on this model, since the clock takes 2^60 steps to wrap.
const endlessForward = `MODULE main
VAR clock : unsigned word[60]; busy : boolean; request : boolean;
ASSIGN init(clock) := 0ud60_0; next(clock) := clock + 0ud60_1;
  init(busy) := FALSE; next(busy) := request & !busy;
FAIRNESS request
SPEC AG (busy -> AF !busy)
LTLSPEC G (busy -> X !busy)
SPEC AG (request -> AX AX busy)`

// Backward search never ends on this one, whose clock is stopped in every reachable state.
const endlessBackward = `MODULE main
VAR clock : unsigned word[60]; n : 0..8000;
ASSIGN init(clock) := 0ud60_0; next(clock) := clock = 0ud60_0 ? clock : clock + 0ud60_1;
  init(n) := 0; next(n) := n < 8000 ? n + 1 : n;
INVARSPEC clock != !0ud60_0
SPEC EF clock = !0ud60_0`

func parse(t *testing.T, text string) *lang.Model {
	t.Helper()
	model, err := smv.Read(context.Background(), []*source.File{source.New("model.smv", text)})
	require.NoError(t, err)
	return model
}

func TestOneStrategySuffices(t *testing.T) {
	for _, jobs := range []int{0, 1} {
		got, findings := answers(t, parse(t, endlessForward), Options{Jobs: jobs})
		require.Equal(t, map[string]string{"ctl_file": "TF", "ltl_file": "T"}, got)
		require.Zero(t, findings)
		got, findings = answers(t, parse(t, endlessBackward), Options{Jobs: jobs})
		require.Equal(t, map[string]string{"invar_file": "T", "ctl_file": "F"}, got)
		require.Zero(t, findings)
	}
}

func TestShallowFaultIsFoundBesideADeepProcess(t *testing.T) {
	model := parse(t, `MODULE clock VAR time : unsigned word[60]; ASSIGN init(time) := 0ud60_0; next(time) := time + 0ud60_1;
MODULE main VAR a : process clock; b : process clock; c : process clock;
INVARSPEC a.time = 0ud60_0 | b.time = 0ud60_0 | c.time = 0ud60_0`)
	c := New(model.Problem, model.Fairness, Options{})
	c.runners = c.runners[:1]
	outcome, err := c.Check(t.Context(), model.Specs[0], false)
	require.NoError(t, err)
	require.Len(t, outcome.Trace.Steps, 4)
}

func TestOneJobDoesTheSameWorkEveryTime(t *testing.T) {
	model := parse(t, endlessForward)
	run := func() (outcomes []backend.Outcome, work []int64) {
		c := New(model.Problem, model.Fairness, Options{Jobs: 1})
		require.NoError(t, c.CheckAll(context.Background(), model.Specs, true, func(_ int, o backend.Outcome) { outcomes = append(outcomes, o) }))
		return outcomes, []int64{c.runners[0].work(), c.runners[1].work()}
	}
	outcomes, work := run()
	again, workAgain := run()
	require.Equal(t, outcomes, again)
	require.Equal(t, work, workAgain)
	require.NotContains(t, work, int64(0))
}

func TestCancelledCheckerCanGoOn(t *testing.T) {
	model := parse(t, endlessForward+"\nCOMPUTE MAX [busy, !busy]")
	for _, jobs := range []int{0, 1} {
		c := New(model.Problem, model.Fairness, Options{Jobs: jobs})
		ctx, cancel := context.WithCancel(context.Background())
		watched := progress.With(ctx, func(e progress.Event) {
			if e.Iteration == 3000 {
				cancel()
			}
		})
		_, err := c.Check(watched, model.Specs[3], false)
		cancel()
		require.ErrorIs(t, err, context.Canceled)
		outcome, err := c.Check(context.Background(), model.Specs[0], false)
		require.NoError(t, err)
		require.True(t, outcome.Holds)
	}
}

func TestStrategiesGetASecondChanceAlone(t *testing.T) {
	model := parse(t, endlessForward)
	c := New(model.Problem, model.Fairness, Options{Jobs: 1})
	var tried []relation.Direction
	_, err := race(t.Context(), c, func(m *machine) (int, error) {
		tried = append(tried, m.direction)
		return 0, limit.ErrMemory
	})
	require.ErrorIs(t, err, limit.ErrMemory)
	require.Equal(t, []relation.Direction{relation.Forward, relation.Backward, relation.Forward, relation.Backward}, tried)
}

func TestWarningsDoNotHoldUpVerdictsForEver(t *testing.T) {
	// The one deadlock is 2^60 steps away.
	model := parse(t, `MODULE main VAR clock : unsigned word[60];
INIT clock = 0ud60_0 TRANS clock != !0ud60_0 & next(clock) = clock + 0ud60_1 INVARSPEC clock = 0ud60_0`)
	c := New(model.Problem, model.Fairness, Options{})
	c.patience = 100_000
	outcome, err := c.Check(t.Context(), model.Specs[0], false)
	require.NoError(t, err)
	require.False(t, outcome.Holds)
	_, err = c.Findings(t.Context())
	require.ErrorIs(t, err, limit.ErrReached)
}

func TestHugeWindowIsALimit(t *testing.T) {
	model := parse(t, "MODULE main VAR x : boolean; LTLSPEC F [0, 50000] x")
	_, err := New(model.Problem, model.Fairness, Options{}).Check(context.Background(), model.Specs[0], false)
	require.ErrorIs(t, err, limit.ErrReached)
}
