package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// A race gives turns to several ways to a weak or a strong verdict:
//
//   - the rings of the goal, until they hold the initial states or stop growing;
//   - the rings of each conjunct of the goal, in case those stop short;
//   - the reachable states, which then bound the rings.
//
// The level of a reachable state is the same in any universe that holds them all.
// Turns are counted in steps, so the outcome does not depend on timing.
type race struct {
	s          *encode.System
	question   backend.Question
	irrelevant bdd.VarSet

	universe bdd.BDD
	exact    bool // the universe is the reachable states, but for irrelevant fluents

	whole *runner
	parts []*runner
}

func newRace(s *encode.System, q backend.Question) *race {
	r := &race{s: s, question: q, irrelevant: irrelevantBits(s)}
	r.universe = r.widen(s.Plausible())
	r.whole = newRunner(s, s.Problem.Goal, r.universe)
	// A first step merges the actions, which would start afresh with every turn that it outlasted.
	stepOf(q.Kind, s.Moves(domain.Agent))(s.Manager.False(), s.Manager.False())
	if conjuncts := s.Problem.Goal.Conjuncts(); len(conjuncts) > 1 {
		for _, conjunct := range conjuncts {
			if a := newRunner(s, conjunct, r.universe); !a.wins(s) {
				r.parts = append(r.parts, a)
			}
		}
	}
	return r
}

func (r *race) widen(states bdd.BDD) bdd.BDD { return states.Exists(r.irrelevant).And(r.s.Legal()) }

func (r *race) run(turn int64) *Solution {
	for ; ; turn += turn/2 + 1 {
		if r.advance(r.whole, turn) {
			return r.whole.verdict(r.s, r.question, r.universe)
		}
		if refuted := r.refute(turn); refuted != nil {
			return refuted.verdict(r.s, r.question, r.universe)
		}
		if !r.exact {
			var reachable bdd.BDD
			if r.exact = r.s.Manager.Within(turn, func() { reachable = r.s.Reachable() }); r.exact {
				r.narrow(r.widen(reachable))
			}
		}
	}
}

// advance lets a runner climb, and reports whether it has finished.
func (r *race) advance(a *runner, turn int64) bool {
	next := stepOf(r.question.Kind, r.s.Moves(domain.Agent).Where(r.universe))
	return r.s.Manager.Within(turn, func() {
		for !a.wins(r.s) && a.climb(next) {
			r.s.Report(string(r.question.Kind), len(r.whole.rings))
		}
	})
}

// refute spends a turn on the parts of the goal, and returns one that loses, or
// nil. A part that is won drops out, and one that uses up the turn goes last.
func (r *race) refute(turn int64) *runner {
	for end := r.s.Manager.Stats().Steps + turn; len(r.parts) > 0; r.parts = r.parts[1:] {
		a := r.parts[0]
		if !r.advance(a, end-r.s.Manager.Stats().Steps) {
			r.parts = append(r.parts[1:], a)
			break
		}
		if !a.wins(r.s) {
			return a
		}
	}
	return nil
}

func (r *race) narrow(universe bdd.BDD) {
	r.universe = r.universe.And(universe)
	for _, a := range append(slices.Clip(r.parts), r.whole) {
		a.rings, a.newest = a.rings.within(r.universe), a.newest.And(r.universe)
	}
}
