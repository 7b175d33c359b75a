package backend_test

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// A scene is a random background, with one run of its plan to draw observations from.
type scene struct {
	*backend.Background
	t      *rapid.T
	sys    *testkit.System
	random *rand.Rand
	run    []int
}

func pick[T any](s *scene, among []T) T { return among[s.random.IntN(len(among))] }

// tangle returns a problem in which most steps have several outcomes, unless it is to be deterministic.
func tangle(random *rand.Rand, deterministic bool) *domain.Problem {
	p := &domain.Problem{}
	n := p.AddFluent(domain.Var{Name: "n", Type: domain.IntType(0, 2)})
	c := p.AddFluent(domain.Var{Name: "c", Values: []domain.Value{p.Symbol("red"), p.Symbol("blue")}})
	coin := p.AddInput(domain.Var{Name: "coin"})
	is := func(n, c *domain.Expr, state int) *domain.Expr {
		return domain.And(domain.Eq(n, domain.Integer(domain.Value(state/2))), domain.Eq(c, domain.Const(c.Type(), p.Fluents[1].Values[state%2])))
	}
	some := func(n, c *domain.Expr, count int) *domain.Expr {
		var states []*domain.Expr
		for range count {
			states = append(states, is(n, c, random.IntN(6)))
		}
		return domain.Or(states...)
	}
	for a := range 2 {
		action := domain.Action{Name: fmt.Sprint("a", a), Changes: p.Fluents}
		for from := range 6 {
			next := some(n.Next(), c.Next(), 1)
			if !deterministic {
				next = domain.Or(next, domain.Ite(coin.Expr(), some(n.Next(), c.Next(), 1), some(n.Next(), c.Next(), random.IntN(2))))
			}
			action.Constraints = append(action.Constraints, domain.Implies(is(n.Expr(), c.Expr(), from), next))
		}
		p.Actions = append(p.Actions, action)
	}
	p.Init, p.Goal = some(n.Expr(), c.Expr(), 1+random.IntN(3)), some(n.Expr(), c.Expr(), 1+random.IntN(4))
	return p
}

// drawScene takes the problem from tangle or, unless it is to be deterministic, sometimes from gen.
func drawScene(t *rapid.T, deterministic bool) *scene {
	s := &scene{t: t, random: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))}
	s.Background = &backend.Background{Problem: tangle(s.random, deterministic)}
	s.sys = testkit.Enumerate(s.Problem, true)
	if !deterministic && s.random.IntN(3) == 0 {
		const fewEnough = 40 // states, for pairs of trajectories to be listed
		p := testkit.RandomProblem(t)
		if sys := testkit.Enumerate(p, true); len(sys.Initial) > 0 && len(sys.States) <= fewEnough {
			s.Problem, s.sys = p, sys
		}
	}
	s.run = []int{pick(s, s.sys.Initial)}
	for steps := 1 + s.random.IntN(4); len(s.Plan) < steps && len(s.sys.Choices[s.run[len(s.Plan)]]) > 0; {
		c := pick(s, s.sys.Choices[s.run[len(s.Plan)]])
		step := backend.PlanStep{Actions: []int{c.Move.Action}, Inputs: make(map[*domain.Var]domain.Value)}
		for i, v := range s.Problem.Inputs {
			if s.random.IntN(4) > 0 {
				step.Inputs[v] = c.Move.Inputs[i]
			}
		}
		s.Plan, s.run = append(s.Plan, step), append(s.run, pick(s, c.To))
		if len(s.sys.States) > 6 && len((&definition{System: s.sys, Background: s.Background}).runs(len(s.Plan))) > 100 {
			break
		}
	}
	s.Intention = domain.And(s.formula(2), s.formula(s.random.IntN(3)-1))
	return s
}

func (s *scene) stamp(e *domain.Expr, stage int) *domain.Expr {
	stamped, err := s.At(e, stage)
	require.NoError(s.t, err)
	return stamped
}

// formula draws a condition that relates any stages. Below depth 0 it is true.
func (s *scene) formula(depth int) *domain.Expr {
	v := pick(s, s.Problem.Fluents)
	sometime := func(e *domain.Expr) *domain.Expr { return s.stamp(e, s.random.IntN(len(s.run))) }
	switch form := s.random.IntN(6); {
	case depth < 0:
		return domain.True()
	case depth > 0 && form < 3:
		return domain.Or(s.formula(depth-1), s.formula(0), s.formula(depth-1))
	case depth > 0 && form == 3:
		return domain.Eq(s.formula(depth-1), domain.And(s.formula(depth-1), s.formula(0)))
	case form == 0 && v.Type.Kind == domain.Int:
		return domain.Binary(domain.OpLess, sometime(v.Expr()), domain.Binary(domain.OpAdd, sometime(v.Expr()), sometime(v.Expr())))
	case form == 1:
		return domain.Eq(domain.Ite(s.formula(0), sometime(v.Expr()), sometime(v.Expr())), sometime(v.Expr()))
	case form < 4:
		return domain.Not(domain.Eq(sometime(v.Expr()), sometime(v.Expr())))
	}
	return sometime(v.Is(pick(s, s.sys.States)[v.Index()]))
}

func (s *scene) exactly(state int) *domain.Expr {
	var literals []*domain.Expr
	for i, v := range s.Problem.Fluents {
		literals = append(literals, v.Is(s.sys.States[state][i]))
	}
	return domain.And(literals...)
}

// glimpse draws an observation of a stage: mostly of the run, and perhaps partial.
func (s *scene) glimpse(stage int) *domain.Expr {
	switch v := pick(s, s.Problem.Fluents); s.random.IntN(8) {
	case 0:
		return s.exactly(s.random.IntN(len(s.sys.States)))
	case 1, 2, 3:
		return v.Is(s.sys.States[s.run[stage]][v.Index()])
	}
	return s.exactly(s.run[stage])
}

func (s *scene) monitors() (monitors []backend.Monitor) {
	for _, b := range both() {
		m, err := b.Monitor(context.Background(), s.Background)
		require.NoError(s.t, err)
		monitors = append(monitors, m)
	}
	return monitors
}

func (s *scene) verdict(m backend.Monitor, observed []*domain.Expr) verdict {
	r, err := m.Diagnose(context.Background(), observed, backend.Wanted{Traces: true, Recovery: backend.BoundedEffort})
	require.NoError(s.t, err)
	require.NoError(s.t, s.Check(observed, r))
	numbers := func(p *backend.FailurePoint) map[int][]int {
		if p == nil {
			return map[int][]int{}
		}
		var states []int
		for _, state := range p.States {
			n, _ := s.sys.Find(state)
			states = append(states, n)
		}
		require.EqualValues(s.t, len(states), p.Count.Int64())
		return map[int][]int{p.Stage: distinct(states)}
	}
	v := verdict{
		discrepancy: r.Discrepancy, evolves: r.Evolves, absence: r.Absence, state: numbers(r.StateOriented), history: numbers(r.HistoryOriented),
		candidates: big.NewInt(r.Candidates.Int64()), unintended: big.NewInt(r.Unintended.Int64()),
	}
	if e := r.Explanation; e != nil {
		v.explanation = &backend.Explanation{Moves: e.Moves, Events: e.Events}
	}
	if r.Recovery != nil {
		v.outcome = r.Recovery.Kind
		if r.Recovery.Trace != nil {
			v.recoverySteps = len(r.Recovery.Trace.Steps) - 1
		}
	}
	return v
}

// One monitor answers a whole stream, in which observations come in any order.
func TestBackendsAgreeWithTheDefinition(t *testing.T) {
	seen := make(map[string]int)
	testkit.Check(t, 500, func(t *rapid.T) {
		s := drawScene(t, false)
		d, monitors := define(s.sys, s.Background), s.monitors()
		var observed []*domain.Expr
		for range 4 {
			stage := s.random.IntN(len(s.run))
			for len(observed) <= stage {
				observed = append(observed, domain.True())
			}
			observed[stage] = s.glimpse(stage)
			want := d.verdict(observed)
			for _, m := range monitors {
				require.Equal(t, want, s.verdict(m, observed), "%T", m)
			}
			seen[string(want.absence)]++
			seen[string(want.outcome)]++
			if len(want.history) > 0 && !maps.EqualFunc(want.state, want.history, slices.Equal) {
				seen["kinds differ"]++
			}
		}
	})
	require.Len(t, seen, 12, "every reason, every outcome but abandoned, and a case in which the kinds differ: %v", seen)
}

// proposition checks a claim about each discrepancy of the paper's setting, one
// whole state that the plan can reach, by the definition and by both backends.
// The premise may change a scene, and says whether the claim applies to it.
func proposition(t *testing.T, deterministic bool, premise func(*scene) bool, claim func(*rapid.T, verdict)) {
	discrepancies := 0
	testkit.Check(t, 150, func(t *rapid.T) {
		s := drawScene(t, deterministic)
		if !premise(s) {
			return
		}
		d, monitors := define(s.sys, s.Background), s.monitors()
		for stage, state := range s.run {
			observed := append(slices.Repeat([]*domain.Expr{domain.True()}, stage), s.exactly(state))
			for _, v := range []verdict{d.verdict(observed), s.verdict(monitors[0], observed), s.verdict(monitors[1], observed)} {
				if v.discrepancy {
					discrepancies++
					claim(t, v)
				}
			}
		}
	})
	require.Greater(t, discrepancies, 50)
}

func always(*scene) bool { return true }

func TestProposition1PointsOfFailureShareOneStage(t *testing.T) {
	proposition(t, false, always, func(t *rapid.T, v verdict) {
		require.LessOrEqual(t, max(len(v.state), len(v.history)), 1)
	})
}

func TestProposition2KindsCoincideFromInitialStates(t *testing.T) {
	proposition(t, false, func(s *scene) bool {
		s.Intention = domain.And(s.Intention, s.stamp(s.Problem.Init, 0))
		return true
	}, func(t *rapid.T, v verdict) { require.Equal(t, v.state, v.history) })
}

func TestProposition3StateOrientedIsNoEarlier(t *testing.T) {
	proposition(t, false, always, func(t *rapid.T, v verdict) {
		for k := range v.history {
			require.True(t, slices.ContainsFunc(slices.Collect(maps.Keys(v.state)), func(later int) bool { return later >= k }))
		}
	})
}

func TestProposition4APointExistsIfEveryStartIsIntended(t *testing.T) {
	proposition(t, false, func(s *scene) bool {
		intended := define(s.sys, s.Background).intended
		return !slices.ContainsFunc(s.sys.Initial, func(start int) bool {
			return !slices.ContainsFunc(intended, func(run []int) bool { return run[0] == start })
		})
	}, func(t *rapid.T, v verdict) {
		require.NotEmpty(t, v.state)
		require.NotEmpty(t, v.history)
	})
}

func TestProposition5DeterministicDomainsHaveNoDiagnosis(t *testing.T) {
	proposition(t, true, always, func(t *rapid.T, v verdict) {
		require.Empty(t, v.state)
		require.Empty(t, v.history)
		require.NotEqual(t, backend.NoMatchingStart, v.absence)
	})
}
