package portfolio

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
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

func TestOneMethodSufficesInTurnsOrSideBySide(t *testing.T) {
	for _, jobs := range []int{0, 1} {
		got, findings := answers(t, parse(t, endlessForward), jobs)
		require.Equal(t, map[string]string{"ctl_file": "TF", "ltl_file": "T"}, got)
		require.Zero(t, findings)
		got, findings = answers(t, parse(t, endlessBackward), jobs)
		require.Equal(t, map[string]string{"invar_file": "T", "ctl_file": "F"}, got)
		require.Zero(t, findings)
	}
}

func TestShallowFaultIsFoundBesideADeepProcess(t *testing.T) {
	model := parse(t, `MODULE clock VAR time : unsigned word[60]; ASSIGN init(time) := 0ud60_0; next(time) := time + 0ud60_1;
MODULE main VAR a : process clock; b : process clock; c : process clock;
INVARSPEC a.time = 0ud60_0 | b.time = 0ud60_0 | c.time = 0ud60_0`)
	c := checkerOf(t, model, 0)
	forward := c.team(c.split.Specs[0])
	forward.methods = forward.methods[:1]
	outcome, err := c.Check(t.Context(), 0, false)
	require.NoError(t, err)
	require.Len(t, outcome.Trace.Steps, 4)
}

func checkerOf(t testing.TB, m *lang.Model, jobs int) *Checker {
	t.Helper()
	specs := slices.DeleteFunc(slices.Clone(m.Specs), func(spec backend.Spec) bool { return spec.Kind == backend.PSL })
	c, err := Alone(backend.Symbolic, backend.Options{}, jobs).Checker(t.Context(), backend.Checking{Problem: m.Problem, Fairness: m.Fairness, Specs: specs}, true)
	require.NoError(t, err)
	return c
}

func TestOneJobDoesTheSameWorkEveryTime(t *testing.T) {
	model := parse(t, endlessForward)
	run := func() (outcomes []Outcome, work int64) {
		c := checkerOf(t, model, 1)
		for i := range model.Specs {
			outcome, err := c.Check(t.Context(), i, true)
			require.NoError(t, err)
			outcomes = append(outcomes, outcome)
		}
		return outcomes, c.allowance - warningSteps
	}
	outcomes, work := run()
	again, workAgain := run()
	require.Equal(t, outcomes, again)
	require.Equal(t, work, workAgain)
	require.Positive(t, work)
}

func TestCancelledCheckerCanGoOn(t *testing.T) {
	model := parse(t, endlessForward+"\nCOMPUTE MAX [busy, !busy]")
	for _, jobs := range []int{0, 1} {
		c := checkerOf(t, model, jobs)
		ctx, cancel := context.WithCancel(context.Background())
		watched := progress.With(ctx, func(e progress.Event) {
			if e.Iteration == 3000 {
				cancel()
			}
		})
		_, err := c.Check(watched, 3, false)
		cancel()
		require.ErrorIs(t, err, context.Canceled)
		outcome, err := c.Check(context.Background(), 0, false)
		require.NoError(t, err)
		require.True(t, outcome.Holds)
	}
}

func TestWarningsDoNotHoldUpVerdictsForEver(t *testing.T) {
	// The one deadlock is 2^60 steps away.
	model := parse(t, `MODULE main VAR clock : unsigned word[60];
INIT clock = 0ud60_0 TRANS clock != !0ud60_0 & next(clock) = clock + 0ud60_1 INVARSPEC clock = 0ud60_0`)
	c := checkerOf(t, model, 0)
	outcome, err := c.Check(t.Context(), 0, false)
	require.NoError(t, err)
	require.False(t, outcome.Holds)
	c.allWarnings = false
	_, err = c.Findings(t.Context())
	require.ErrorIs(t, err, limit.ErrReached)
}

func TestHugeWindowIsALimit(t *testing.T) {
	model := parse(t, "MODULE main VAR x : boolean; LTLSPEC F [0, 50000] x")
	_, err := checkerOf(t, model, 0).Check(context.Background(), 0, false)
	require.ErrorIs(t, err, limit.ErrReached)
}
