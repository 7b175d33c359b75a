package fond

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"

	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// confined returns the problem in which the agent can only follow the policy.
// Its rules offer one action each, so the policy wins if that problem can be won.
func confined(policy *rules.Policy) *domain.Problem {
	p := policy.Problem.Clone()
	for i, offered := range policy.Offers() {
		p.Actions[i].Pre = domain.And(p.Actions[i].Condition(), offered)
	}
	return p
}

func solveExplicitly(t require.TestingT, p *domain.Problem, kind backend.Kind) backend.Solution {
	solution, err := backend.Open(backend.Explicit, backend.Options{}).Region(context.Background(), p, backend.Question{Kind: kind})
	require.NoError(t, err)
	return solution
}

func wins(t require.TestingT, solution backend.Solution, s domain.State) bool {
	standing, err := solution.Entry(context.Background(), s)
	require.NoError(t, err)
	return standing.Wins
}

func requireInductive(t require.TestingT, policy *rules.Policy) {
	proved, err := induction.Proves(context.Background(), policy, policy.Kind)
	require.NoError(t, err)
	require.True(t, proved, "the %s policy is inductive", policy.Kind)
}

// checkAnswer compares the verdict with the explicit backend's, and checks the policy or the defeat.
func checkAnswer(t require.TestingT, p *domain.Problem, kind backend.Kind, got *Result) {
	want := solveExplicitly(t, p, kind)
	require.Equal(t, want.Summary().Wins, got.Wins, kind)
	if got.Wins {
		requireInductive(t, got.Policy)
		require.True(t, solveExplicitly(t, confined(got.Policy), kind).Summary().Wins, "the %s policy wins", kind)
		return
	}
	trace := &got.Defeat.Trace
	require.NoError(t, p.Replay(trace))
	require.True(t, p.Init.Holds(trace.Steps[0].State))
	for _, step := range trace.Steps {
		require.False(t, wins(t, want, step.State), "a state of the defeat wins")
	}
	if got.Defeat.Hopeless {
		require.False(t, wins(t, solveExplicitly(t, p, backend.Weak), trace.Steps[len(trace.Steps)-1].State))
	}
}

func TestAgreesWithTheExplicitBackend(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(*rapid.T) *domain.Problem
		runs int
	}{"any": {testkit.RandomProblem, 500}, "strips": {testkit.RandomStrips, 500}} {
		t.Run(name, func(t *testing.T) {
			testkit.Check(t, c.runs, func(t *rapid.T) {
				p := c.draw(t)
				for _, kind := range []backend.Kind{backend.Weak, backend.Strong, backend.StrongCyclic} {
					got, err := Solve(t.Context(), p, kind)
					if !errors.Is(err, ErrUnsupported) {
						require.NoError(t, err)
						checkAnswer(t, p, kind, got)
					}
				}
			})
		})
	}
}

// TestTangles draws larger problems than gen does, in which plans are long
// enough for cubes to conflict and for dead ends to lie deep.
func TestTangles(t *testing.T) {
	variants := []tuning.PlannerBudgets{
		tuning.Planner,
		{Detour: 1, LeafCubes: 1, MaxForbidden: 1},
		{Detour: 40, LeafCubes: 2, NearEffort: 1},
	}
	verdicts := make(map[bool]int)
	for seed := range uint64(runs(1500)) {
		p := tangle(seed)
		for _, kind := range []backend.Kind{backend.Weak, backend.Strong, backend.StrongCyclic} {
			got, err := solve(t.Context(), p, kind, variants[seed/2%uint64(len(variants))])
			if kind == backend.Strong && errors.Is(err, ErrUnsupported) {
				continue
			}
			require.NoError(t, err, "seed %d", seed)
			checkAnswer(seeded{t, seed}, p, kind, got)
			verdicts[got.Wins]++
		}
	}
	require.Greater(t, min(verdicts[true], verdicts[false]), 300)
}

type seeded struct {
	*testing.T
	seed uint64
}

func (s seeded) FailNow() { s.Fatalf("seed %d", s.seed) }

func TestManyInitialStatesAreCoveredTogether(t *testing.T) {
	p := &domain.Problem{}
	var switches []*domain.Expr
	for i := range 200 {
		v := p.AddFluent(domain.Var{Name: "on", Args: []string{strconv.Itoa(i)}})
		switches = append(switches, v.Expr())
	}
	lit := p.AddFluent(domain.Var{Name: "lit"})
	p.Actions = []domain.Action{{Name: "light", Pre: domain.Or(switches...), Effect: domain.Assign(lit, domain.True())}}
	p.Init, p.Goal = domain.Or(switches...), lit.Expr()
	got, err := Solve(t.Context(), p, backend.StrongCyclic)
	require.NoError(t, err)
	require.Len(t, got.Policy.Rules, len(switches))

	p.Init = domain.True()
	got, err = Solve(t.Context(), p, backend.StrongCyclic)
	require.NoError(t, err)
	require.False(t, slices.Contains(got.Defeat.Trace.Steps[0].State, 1), "only the state with everything off loses")
}

// A fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	cancel func()
	left   int
}

func (f *fuse) Err() error {
	f.left--
	if f.left < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestCancellationNeverChangesAnAnswer(t *testing.T) {
	for seed := range uint64(60) {
		p := tangle(seed)
		want, err := Solve(t.Context(), p, backend.StrongCyclic)
		require.NoError(t, err)
		for polls := 0; ; polls++ {
			ctx, cancel := context.WithCancel(t.Context())
			got, err := Solve(&fuse{ctx, cancel, polls}, p, backend.StrongCyclic)
			cancel()
			if err == nil {
				require.Positive(t, polls)
				require.Equal(t, want.Wins, got.Wins)
				checkAnswer(seeded{t, seed}, p, backend.StrongCyclic, got)
				break
			}
			require.ErrorIs(t, err, context.Canceled)
		}
	}
}

func TestTooManyOutcomesAreLeftToOthers(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	var tosses []*domain.Effect
	for i := range 60 {
		v := p.AddFluent(domain.Var{Name: "heads", Args: []string{strconv.Itoa(i)}})
		tosses = append(tosses, domain.OneOf(domain.Assign(v, domain.True()), domain.Assign(v, domain.False())))
	}
	p.Actions, p.Goal = []domain.Action{{Name: "toss", Effect: domain.All(tosses...)}}, p.Fluents[0].Expr()
	_, err := Solve(t.Context(), p, backend.StrongCyclic)
	require.ErrorIs(t, err, ErrUnsupported)
}
