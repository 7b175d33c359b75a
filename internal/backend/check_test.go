package backend_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func drawOffers(t *rapid.T, p *domain.Problem) []*domain.Expr {
	if rapid.IntRange(0, 2).Draw(t, "policy") != 2 {
		return nil
	}
	var offers []*domain.Expr
	for range p.Actions {
		offer := testkit.RandomCondition(t, &p.Domain)
		if len(p.Inputs) > 0 {
			offer = domain.Or(offer, p.Inputs[0].Is(p.Inputs[0].Decode(0)))
		}
		offers = append(offers, offer)
	}
	return offers
}

func freeSomeQuantifiers(t *rapid.T, f *ctl.Formula) {
	if f == nil {
		return
	}
	f.AllActions = ctl.EX <= f.Op && f.Op <= ctl.AU && rapid.Bool().Draw(t, "all actions")
	for _, arg := range f.Args {
		freeSomeQuantifiers(t, arg)
	}
}

func TestCheckers(t *testing.T) { testCheckers(t, 600, testkit.RandomProblem) }

func TestCheckersUnderAssumptions(t *testing.T) { testCheckers(t, 200, testkit.RandomFair) }

// A lasso that is fair to every outcome is mostly too long for the definition to find, so the backends check each other.
func TestBackendsAgreeOnLTLUnderAssumptions(t *testing.T) {
	decisive := 0
	testkit.Check(t, 300, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		unassuming := p.Clone()
		unassuming.Fairness = nil
		holds := func(name backend.Name, p *domain.Problem, spec backend.Spec) bool {
			outcome, err := backend.Open(name, backend.Options{}).Checkers(backend.Checking{Problem: p})[0].Check(t.Context(), spec, false)
			require.NoError(t, err)
			return outcome.Holds
		}
		eventually := &ctl.Formula{Op: ctl.Eventually, Args: []*ctl.Formula{{Expr: p.Goal}}}
		specs := []backend.Spec{{Kind: backend.LTL, Formula: eventually}}
		for range 4 {
			if spec := testkit.RandomSpec(t, &p.Domain); spec.Kind == backend.LTL {
				specs = append(specs, spec)
			}
		}
		for _, spec := range specs {
			want := holds(backend.Explicit, p, spec)
			require.Equal(t, want, holds(backend.Symbolic, p, spec), "%s\n%s", spec.Text, testkit.Describe(p))
			if want != holds(backend.Explicit, unassuming, spec) {
				decisive++
			}
		}
	})
	require.Positive(t, decisive)
}

func testCheckers(t *testing.T, rounds int, draw func(*rapid.T) *domain.Problem) {
	asked, held := map[backend.Logic]float64{}, map[backend.Logic]float64{}
	conform(t, rounds, func(t *rapid.T, b backend.Backend) {
		p := draw(t)
		t.Log(testkit.Describe(p))
		fairness, offers := testkit.RandomFairness(t, &p.Domain), drawOffers(t, p)
		k := newStructure(testkit.Enumerate(p, false), fairness.Justice, offers)
		checkers := b.Checkers(backend.Checking{Problem: p, Fairness: fairness, Offers: offers})
		checker := checkers[rapid.IntRange(0, len(checkers)-1).Draw(t, "method")]
		for range 4 {
			spec := testkit.RandomSpec(t, &p.Domain)
			t.Log(spec.Text)
			freeSomeQuantifiers(t, spec.Formula)
			freeSomeQuantifiers(t, spec.Final)
			got, err := checker.Check(t.Context(), spec, true)
			require.NoError(t, err)
			switch spec.Kind {
			case backend.CTL:
				k.confirmCTL(t, spec.Formula, got)
			case backend.LTL:
				k.confirmLTL(t, spec.Formula, fairness, got)
			case backend.Invariant:
				k.confirmInvariant(t, spec.Formula, got)
			default:
				require.Equal(t, k.delay(spec), got.Value)
				continue
			}
			asked[spec.Kind]++
			if got.Holds {
				held[spec.Kind]++
				for _, f := range ctl.Antecedents(spec.Formula) {
					met, err := checker.Check(t.Context(), backend.Spec{Kind: backend.Reachable, Formula: f}, false)
					require.NoError(t, err)
					require.Equal(t, k.depthOf(f.Expr) != backend.Infinite, met.Holds)
				}
			}
		}
		found, err := checker.Findings(t.Context())
		require.NoError(t, err)
		k.confirmFindings(t, found)
	})
	for kind, n := range asked {
		assert.InDelta(t, 0.5, held[kind]/n, 0.35, "both verdicts must be common for kind %d", kind)
	}
}

// path replays a trace from an initial state, and returns its states and its steps.
func (k *structure) path(t *rapid.T, trace *domain.Trace) (states []int, steps []edge) {
	require.NoError(t, k.Problem.Replay(trace))
	for _, step := range trace.Steps {
		s, _ := k.Find(step.State)
		states = append(states, s)
	}
	require.Contains(t, k.Initial, states[0])
	next := slices.Clone(states[1:])
	if trace.Loops {
		next = append(next, states[trace.Loop])
	}
	for i, to := range next {
		steps = append(steps, edge{states[i], to, trace.Steps[i].Move})
	}
	return states, steps
}

func (k *structure) confirmCTL(t *rapid.T, f *ctl.Formula, got backend.Outcome) {
	starts := and(k.initial(), k.fair)
	require.Equal(t, !slices.Contains(and(starts, not(k.ctl(f))), true), got.Holds)
	if got.Holds && got.Trace == nil {
		require.False(t, f.Op == ctl.EF && slices.Contains(starts, true), "a witness is missing")
		return
	}
	states, steps := k.path(t, got.Trace)
	require.True(t, starts[states[0]])
	require.Equal(t, got.Holds, k.ctl(f)[states[0]])
	require.True(t, !got.Trace.Loops || lasso{k, steps, got.Trace.Loop}.isFair(backend.Fairness{Justice: k.justice}))
	if !got.Holds {
		require.Equal(t, got.Culprit.Value, k.ctl(got.Culprit.Formula)[states[got.Culprit.Step]], got.Culprit.Formula.Text)
	}
	if f.Op == ctl.AF && f.Window == nil && !got.Holds {
		require.True(t, got.Trace.Loops)
		require.False(t, slices.ContainsFunc(states, func(s int) bool { return k.ctl(f.Args[0])[s] }))
	}
}

func (k *structure) confirmLTL(t *rapid.T, f *ctl.Formula, fairness backend.Fairness, got backend.Outcome) {
	if got.Holds {
		for _, l := range k.shortLassos(40) {
			require.True(t, !l.isFair(fairness) || l.unrolled().ltl(f)[0], "a counterexample was missed: %v, loop %d", l.path, l.loop)
		}
		return
	}
	_, steps := k.path(t, got.Trace)
	for _, step := range steps {
		require.Contains(t, k.edges, step)
	}
	l := lasso{k, steps, got.Trace.Loop}
	require.True(t, got.Trace.Loops && l.isFair(fairness))
	require.False(t, l.unrolled().ltl(f)[0])
	require.Equal(t, got.Culprit.Value, l.unrolled().ltl(got.Culprit.Formula)[got.Culprit.Step], got.Culprit.Formula.Text)
}

// depthOf returns the steps to the nearest state that satisfies a condition, or has a step that does.
func (k *structure) depthOf(condition *domain.Expr) backend.Delay {
	if condition.UsesInput() || condition.UsesNext() {
		return k.distance(k.initial(), k.pre(k.all(true), condition))
	}
	return k.distance(k.initial(), k.ctl(&ctl.Formula{Expr: condition}))
}

func (k *structure) confirmInvariant(t *rapid.T, f *ctl.Formula, got backend.Outcome) {
	depth := k.depthOf(domain.Not(f.Expr))
	require.Equal(t, depth == backend.Infinite, got.Holds)
	if got.Holds {
		return
	}
	states, steps := k.path(t, got.Trace)
	require.Equal(t, int(depth), got.Culprit.Step)
	end := states[len(states)-1]
	require.False(t, k.on(append(steps, edge{from: end, to: end})[got.Culprit.Step], f.Expr))
}

func (k *structure) confirmFindings(t *rapid.T, found backend.Findings) {
	require.Equal(t, len(k.Initial) == 0, found.NoInitialStates)
	require.Equal(t, len(k.Initial) > 0 && !slices.Contains(and(k.initial(), k.fair), true), found.NoFairStates)
	depth := k.distance(k.initial(), k.dead)
	require.Equal(t, depth == backend.Infinite, found.Deadlock == nil)
	if found.Deadlock != nil {
		states, _ := k.path(t, found.Deadlock)
		require.Len(t, states, int(depth)+1)
		require.True(t, k.dead[states[depth]])
	}
}
