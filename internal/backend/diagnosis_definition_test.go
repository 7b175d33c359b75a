package backend_test

import (
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// A definition answers by listing trajectories, with the formulas of the paper.
// States are numbers of the oracle.
type definition struct {
	*testkit.System
	*backend.Background
	intended [][]int
}

func define(sys *testkit.System, b *backend.Background) *definition {
	d := &definition{System: sys, Background: b}
	for _, run := range d.runs(len(b.Plan)) {
		stamped := make(domain.State, len(b.Timeline.Stamps))
		for i, s := range b.Timeline.Stamps {
			stamped[i] = sys.States[run[s.Stage]][s.Fluent.Index()]
		}
		if b.Intention.Holds(stamped) && b.Problem.Goal.Holds(sys.States[run[len(b.Plan)]]) {
			d.intended = append(d.intended, run)
		}
	}
	return d
}

func outcomes(sys *testkit.System, step backend.PlanStep, s int) (next []int) {
	for _, c := range sys.Choices[s] {
		if slices.Contains(step.Actions, c.Move.Action) && step.Condition(&sys.Problem.Domain).Eval(nil, c.Move.Inputs, nil) != 0 {
			next = append(next, c.To...)
		}
	}
	return distinct(next)
}

func distinct(states []int) []int { return slices.Compact(slices.Sorted(slices.Values(states))) }

// runs lists the trajectories of the first steps of the plan, from any state.
func (d *definition) runs(steps int) (all [][]int) {
	if steps == 0 {
		for s := range d.States {
			all = append(all, []int{s})
		}
		return all
	}
	for _, run := range d.runs(steps - 1) {
		for _, to := range outcomes(d.System, d.Plan[steps-1], run[steps-1]) {
			all = append(all, append(slices.Clip(run), to))
		}
	}
	return all
}

func (d *definition) evolutions(observed []*domain.Expr) [][]int {
	return slices.DeleteFunc(d.runs(len(observed)-1), func(run []int) bool {
		return !slices.Contains(d.Initial, run[0]) || !d.agrees(run, observed)
	})
}

func (d *definition) agrees(run []int, observed []*domain.Expr) bool {
	return slices.EqualFunc(observed, run, func(o *domain.Expr, s int) bool { return o.Holds(d.States[s]) })
}

// A matcher is matchAt or matchUntil for one pair of runs.
type matcher func(evolution, intended []int, k int) bool

func matchAt(evolution, intended []int, k int) bool { return evolution[k] == intended[k] }

func matchUntil(evolution, intended []int, k int) bool {
	return slices.Equal(evolution[:k+1], intended[:k+1])
}

// failures returns, by stage, the states that are points of failure: a match
// there that deviates next, and no match later.
func (d *definition) failures(evolutions [][]int, now int, match matcher) map[int][]int {
	deviations, matched := make(map[int][]int), make([]bool, now+1)
	for _, e := range evolutions {
		for _, t := range d.intended {
			for k := range now + 1 {
				if match(e, t, k) {
					matched[k] = true
					if k < now && e[k+1] != t[k+1] {
						deviations[k] = append(deviations[k], e[k])
					}
				}
			}
		}
	}
	for k, states := range deviations {
		deviations[k] = distinct(states)
		if slices.Contains(matched[k+1:], true) {
			delete(deviations, k)
		}
	}
	return deviations
}

// A verdict is a result in terms that can be compared.
type verdict struct {
	discrepancy, evolves   bool
	candidates, unintended *big.Int
	state, history         map[int][]int
	absence                backend.Absence
	explanation            *backend.Explanation // without its run
	outcome                backend.RecoveryKind
	recoverySteps          int
}

func (d *definition) verdict(observed []*domain.Expr) verdict {
	now, evolutions := len(observed)-1, d.evolutions(observed)
	explaining := evolutions
	var explanation *backend.Explanation
	if len(evolutions) == 0 {
		explanation, explaining = d.explanation(observed)
	}
	var candidates []int
	for s, state := range d.States {
		if len(explaining) == 0 && observed[now].Holds(state) || slices.ContainsFunc(explaining, func(e []int) bool { return e[len(e)-1] == s }) {
			candidates = append(candidates, s)
		}
	}
	unintended := slices.DeleteFunc(slices.Clone(candidates), func(s int) bool {
		return slices.ContainsFunc(d.intended, func(t []int) bool { return t[now] == s && (len(explaining) > 0 || d.agrees(t[:now+1], observed)) })
	})
	v := verdict{
		discrepancy: len(unintended) == len(candidates), evolves: len(evolutions) > 0, state: map[int][]int{}, history: map[int][]int{},
		candidates: big.NewInt(int64(len(candidates))), unintended: big.NewInt(int64(len(unintended))), explanation: explanation,
	}
	if !v.discrepancy {
		return v
	}
	v.state, v.history = d.failures(evolutions, now, matchAt), d.failures(evolutions, now, matchUntil)
	v.outcome, v.recoverySteps = d.recovery(candidates, v.state)
	switch {
	case len(v.history) > 0:
	case now == 0:
		v.absence = backend.AtStageZero
	case explanation != nil:
		v.absence = backend.Disturbed
	case !v.evolves:
		v.absence = backend.NoEvolution
	case len(d.intended) == 0:
		v.absence = backend.NothingIntended
	case slices.ContainsFunc(evolutions, d.branches):
		v.absence = backend.NoMatchingStart
	default:
		v.absence = backend.NoChance
	}
	return v
}

// branches reports whether some step of a run had another outcome.
func (d *definition) branches(run []int) bool {
	for t, s := range run[:len(run)-1] {
		if len(outcomes(d.System, d.Plan[t], s)) > 1 {
			return true
		}
	}
	return false
}

func (d *definition) recovery(candidates []int, failures map[int][]int) (backend.RecoveryKind, int) {
	if len(candidates) != 1 {
		return backend.Uncertain, 0
	}
	order, distance := candidates[:1:1], map[int]int{candidates[0]: 0}
	for i := 0; i < len(order); i++ {
		for _, c := range d.Choices[order[i]] {
			for _, to := range c.To {
				if _, known := distance[to]; !known && c.Owner == domain.Agent {
					order, distance[to] = append(order, to), distance[order[i]]+1
				}
			}
		}
	}
	for _, states := range failures {
		if i := slices.IndexFunc(order, func(s int) bool { return slices.Contains(states, s) }); i >= 0 {
			return backend.Resume, distance[order[i]]
		}
	}
	if i := slices.IndexFunc(order, func(s int) bool { return d.Background.Problem.Goal.Holds(d.States[s]) }); i >= 0 {
		return backend.Replan, distance[order[i]]
	}
	return backend.Hopeless, 0
}
