package temporal

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A trial is a random system with the explicit checker and a symbolic one.
type trial struct {
	*rapid.T
	problem         *domain.Problem
	fairness        backend.Fairness
	offers          []*domain.Expr
	oracle, checker backend.Checker
	strained        bool // so that a run to a deadlock need not be a shortest one
}

func drawTrial(t *rapid.T, p *domain.Problem, withPolicy bool, encoding encode.Options) trial {
	tr := trial{T: t, problem: p, fairness: testkit.RandomFairness(t, &p.Domain)}
	for i := 0; withPolicy && i < len(p.Actions); i++ {
		tr.offers = append(tr.offers, domain.Or(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain)))
	}
	c := backend.Checking{Problem: p, Fairness: tr.fairness, Offers: tr.offers}
	tr.oracle = backend.Open(backend.Explicit, backend.Options{}).Checkers(c)[0]
	tr.checker = New(c, rapid.SampledFrom([]relation.Direction{relation.Forward, relation.Backward}).Draw(t, "direction"), encoding)
	t.Log(testkit.Describe(p))
	return tr
}

func TestAgreesWithExplicitChecker(t *testing.T) {
	tests := []struct {
		name     string
		runs     int
		encoding encode.Options
	}{
		{"native", 400, encode.Options{}},
		{"rudd", 40, encode.Options{Options: backend.Options{Rudd: true}}},
		{"reordering at every chance", 1, encode.Options{Options: backend.Options{Stress: true}}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if test.encoding.Stress && !testkit.FullRun() {
				t.Skip("HOLDFAST_FULL is not set")
			}
			testkit.Check(t, test.runs, func(t *rapid.T) {
				tr := drawTrial(t, testkit.RandomProblem(t), false, test.encoding)
				tr.agreeOnSomeSpecs()
				tr.agreeOnFindings()
			})
		})
	}
}

func TestAgreesUnderPolicy(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		tr := drawTrial(t, testkit.RandomProblem(t), true, encode.Options{})
		tr.agreeOnFindings()
		tr.agreeOnSomeSpecs()
	})
}

func (tr trial) agreeOnSomeSpecs() {
	for range 4 {
		spec := testkit.RandomSpec(tr.T, &tr.problem.Domain)
		if spec.Kind == backend.CTL && tr.offers != nil {
			freeSomeQuantifiers(tr.T, spec.Formula)
		}
		tr.agreeOn(spec, !leavesPolicy(spec.Formula))
	}
}

func freeSomeQuantifiers(t *rapid.T, f *ctl.Formula) {
	f.AllActions = f.Op >= ctl.EX && rapid.Bool().Draw(t, "all actions")
	for _, arg := range f.Args {
		freeSomeQuantifiers(t, arg)
	}
}

func (tr trial) agreeOn(spec backend.Spec, offeredOnly bool) {
	tr.Log(spec.Text)
	want, err := tr.oracle.Check(context.Background(), spec, false)
	require.NoError(tr, err)
	got, err := tr.checker.Check(context.Background(), spec, true)
	require.NoError(tr, err)
	require.Equal(tr, want.Holds, got.Holds)
	require.Equal(tr, want.Value, got.Value)
	if got.Trace != nil {
		tr.requireRun(got.Trace, offeredOnly)
	}
	if got.Holds {
		return
	}
	require.NotNil(tr, got.Trace)
	if got.Culprit.Formula.Op == ctl.Atom {
		require.Equal(tr, got.Culprit.Value, holdsAt(tr.problem, got.Trace, got.Culprit.Step, got.Culprit.Formula.Expr), "the culprit %s", got.Culprit.Formula.Text)
	}
	switch spec.Kind {
	case backend.Invariant:
		require.Equal(tr, want.Culprit.Step, got.Culprit.Step)
	case backend.LTL:
		require.True(tr, got.Trace.Loops)
		require.False(tr, unroll(tr.problem, got.Trace, spec.Formula)[0], "the lasso satisfies the formula")
		for _, c := range tr.fairness.Compassion {
			require.True(tr, !tr.recurs(got.Trace, c.If) || tr.recurs(got.Trace, c.Then), "the lasso lacks compassion")
		}
	}
}

func (tr trial) agreeOnFindings() {
	want, err := tr.oracle.Findings(context.Background())
	require.NoError(tr, err)
	got, err := tr.checker.Findings(context.Background())
	require.NoError(tr, err)
	if want.Deadlock != nil {
		require.NotNil(tr, got.Deadlock)
		if !tr.strained {
			require.Len(tr, got.Deadlock.Steps, len(want.Deadlock.Steps))
		}
		tr.requireRun(got.Deadlock, true)
		got.Deadlock = want.Deadlock
	}
	require.Equal(tr, want, got)
}

func (tr trial) requireRun(trace *domain.Trace, offeredOnly bool) {
	require.NoError(tr, tr.problem.Replay(trace))
	require.True(tr, tr.problem.Init.Holds(trace.Steps[0].State))
	for i, step := range trace.Steps {
		if offeredOnly && tr.offers != nil && step.Move != nil {
			require.True(tr, holdsAt(tr.problem, trace, i, tr.offers[step.Move.Action]), "step %d is not offered", i)
		}
	}
	for _, justice := range tr.fairness.Justice {
		require.True(tr, !trace.Loops || tr.recurs(trace, justice), "the loop is not fair")
	}
}

func (tr trial) recurs(lasso *domain.Trace, condition *domain.Expr) bool {
	for i := lasso.Loop; i < len(lasso.Steps); i++ {
		if holdsAt(tr.problem, lasso, i, condition) {
			return true
		}
	}
	return false
}

func holdsAt(p *domain.Problem, trace *domain.Trace, i int, condition *domain.Expr) bool {
	step, next := trace.Steps[i], trace.Steps[trace.Loop]
	if i+1 < len(trace.Steps) {
		next = trace.Steps[i+1]
	}
	var inputs []domain.Value
	for _, v := range p.Inputs {
		inputs = append(inputs, v.Decode(0))
	}
	if step.Move != nil {
		inputs = step.Move.Inputs
	}
	return condition.Eval(step.State, inputs, next.State) != 0
}

// laps is more turns of a loop than the past operators of a random formula need to settle.
const laps = 16

// unroll evaluates an LTL formula by its definition at each time of an unrolled lasso.
func unroll(p *domain.Problem, lasso *domain.Trace, f *ctl.Formula) []bool {
	period := len(lasso.Steps) - lasso.Loop
	values := make([]bool, lasso.Loop+laps*period)
	// fold maps a time to one before the limit at which all is the same.
	fold := func(time, limit int) int {
		for time >= limit {
			time -= period
		}
		return time
	}
	var args [][]bool
	for _, arg := range f.Args {
		args = append(args, unroll(p, lasso, arg))
	}
	for time := range values {
		if f.Op == ctl.Atom {
			values[time] = holdsAt(p, lasso, fold(time, len(lasso.Steps)), f.Expr)
			continue
		}
		values[time] = valueAt(f, time, len(values), func(arg, time int) bool { return args[arg][fold(time, len(values))] })
	}
	return values
}

func valueAt(f *ctl.Formula, now, horizon int, arg func(i, time int) bool) bool {
	switch f.Op {
	case ctl.Not:
		return !arg(0, now)
	case ctl.And:
		return arg(0, now) && arg(1, now)
	case ctl.Or:
		return arg(0, now) || arg(1, now)
	case ctl.Implies:
		return !arg(0, now) || arg(1, now)
	case ctl.Iff, ctl.Xor:
		return (arg(0, now) == arg(1, now)) == (f.Op == ctl.Iff)
	case ctl.Next:
		return arg(0, now+1)
	case ctl.Yesterday, ctl.WeakYesterday:
		return now > 0 && arg(0, now-1) || now == 0 && f.Op == ctl.WeakYesterday
	}
	window, direction := ctl.Window{To: horizon}, 1
	if f.Window != nil {
		window = *f.Window
	}
	if f.Op >= ctl.Once {
		window.To, direction = min(window.To, now), -1
	}
	sought := slices.Contains([]ctl.Op{ctl.Eventually, ctl.Until, ctl.Once, ctl.Since}, f.Op)
	for d := window.From; d <= window.To; d++ {
		if arg(len(f.Args)-1, now+direction*d) == sought {
			return sought
		}
		if len(f.Args) == 2 && arg(0, now+direction*d) != sought {
			break
		}
	}
	return !sought
}
