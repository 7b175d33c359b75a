// Package induction proves that a list of rules wins without looking at a single
// state, in time that follows the size of the list. A failed proof says nothing.
// It knows no backend and no planner.
//
// The invariant is that the goal holds or some rule matches, and the rank of a
// state is the first rule that it matches. From the literals of each rule alone,
// the proof shows that its actions are possible, that every outcome keeps the
// invariant, and that some outcome is a goal or matches an earlier rule. A weak
// policy needs no invariant, and a strong one must lower the rank on every outcome.
package induction

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Proves reports whether the proof goes through for a problem that has a goal.
func Proves(ctx context.Context, p *rules.Policy, kind backend.Kind) (bool, error) {
	if !applies(p, kind) {
		return false, nil
	}
	progress.Report(ctx, progress.Event{Phase: "proving by induction"})
	pr := prover{policy: p, kind: kind, partial: newPartial(len(p.Problem.Fluents)), ticker: limit.NewTicker(ctx)}
	budget := tuning.InductionWork
	for rank, rule := range p.Rules {
		for _, c := range rule.Cases {
			budget += tuning.InductionWorkPerCase
			if !pr.alive() || !pr.serves(rank, c) || pr.work > budget {
				return false, pr.err
			}
		}
	}
	pr.assume(p.Problem.Init)
	return pr.starts(p.Problem.Fluents), pr.err
}

// applies excludes what could make a move impossible although its precondition holds.
func applies(p *rules.Policy, kind backend.Kind) bool {
	d := &p.Problem.Domain
	return p.Diagram == nil && (kind == backend.Weak || kind == backend.Strong || kind == backend.StrongCyclic) &&
		len(d.Inputs) == 0 && d.LegalStates().IsTrue() &&
		!slices.ContainsFunc(d.Fluents, func(v *domain.Var) bool { return v.Type.Kind == domain.Word })
}

type prover struct {
	*partial
	policy *rules.Policy
	kind   backend.Kind
	splits int

	ticker *limit.Ticker
	err    error
}

func (pr *prover) alive() bool {
	if pr.err == nil {
		pr.err = pr.ticker.Tick()
	}
	return pr.err == nil
}

// inGoal is the rank of a partial state that implies the goal, and unranked that of one which implies nothing.
const (
	inGoal   = -2
	unranked = rules.NoRule
)

// rank bounds from above the rank of every completion of the partial state.
func (pr *prover) rank() int {
	if pr.value(pr.policy.Problem.Goal) == 1 {
		return inGoal
	}
	return pr.policy.FirstImplied(pr.state, pr.trail)
}

// serves proves the obligations of one case of a rule.
func (pr *prover) serves(rank int, c rules.Case) bool {
	defer pr.retract(pr.mark())
	pr.assume(c.When)
	if c.When.IsFalse() || pr.value(pr.policy.Problem.Goal) == 1 {
		return true
	}
	for _, choice := range c.Do {
		if choice.Action == rules.Missing || !pr.advances(rank, &pr.policy.Problem.Actions[choice.Action]) {
			return false
		}
	}
	return len(c.Do) > 0
}

func (pr *prover) advances(rank int, a *domain.Action) bool {
	if len(a.Changes)+len(a.Constraints) > 0 || pr.value(a.Condition()) != 1 {
		return false
	}
	outcomes, ok := pr.outcomes(a.Effect)
	if !ok {
		return false
	}
	closer := 0
	for _, o := range outcomes {
		before := pr.mark()
		pr.apply(o)
		next := pr.rank()
		pr.retract(before)
		switch {
		case !pr.alive(), next == unranked && pr.kind != backend.Weak:
			return false
		case next != unranked && next < rank:
			closer++
		}
	}
	return closer == len(outcomes) || closer > 0 && pr.kind != backend.Strong
}

// starts proves that every initial state has a rank, by cases on those of some fluents that are unknown.
func (pr *prover) starts(fluents []*domain.Var) bool {
	if pr.value(pr.policy.Problem.Init) == 0 || pr.rank() != unranked {
		return true
	}
	i := slices.IndexFunc(fluents, func(v *domain.Var) bool { return pr.state[v.Index()] == rules.Unknown })
	if i < 0 {
		return false
	}
	for v, code := fluents[i], uint64(0); code <= v.LastCode(); code++ {
		before := pr.mark()
		pr.set(v, v.Decode(code))
		pr.splits++
		ranked := pr.splits <= tuning.InductionStartSplits && pr.alive() && pr.starts(fluents[i+1:])
		pr.retract(before)
		if !ranked {
			return false
		}
	}
	return true
}
