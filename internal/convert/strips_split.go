package convert

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A splitter rids actions of disjunctions and conditional effects, by cases on
// the fluents that they read.
type splitter struct {
	ticker *limit.Ticker
	spent  int
}

func (s *splitter) spend(n int) error {
	s.spent += n
	if s.spent > maxActions {
		return limit.Exceeded("cases and outcomes of actions", maxActions)
	}
	return s.ticker.Tick()
}

// split returns unnamed actions, never two of them possible at once, that do what
// pre and effect do where the given literals hold. Neither reads those fluents.
func (s *splitter) split(pre *domain.Expr, effect *domain.Effect, given []literal) ([]action, error) {
	if forced := forcedBy(pre); len(forced) > 0 {
		return s.assume(pre, effect, given, forced)
	}
	read := []*domain.Expr{pre}
	effect.Walk(func(e *domain.Effect) {
		if e.Expr != nil {
			read = append(read, e.Expr)
		}
	})
	open := domain.Leaves(read...)
	switch {
	case len(domain.Leaves(pre)) == 0 && !pre.Holds(nil):
		return nil, s.spend(1)
	case len(open) == 0:
		choices, err := s.choices(effect)
		if err != nil {
			return nil, err
		}
		return []action{{Pre: settle(given), Outcomes: choices[0], Further: choices[1:]}}, s.spend(1)
	}
	f := feature(open[0].Var().Index())
	with, err := s.assume(pre, effect, given, []literal{f.Yes()})
	if err != nil {
		return nil, err
	}
	without, err := s.assume(pre, effect, given, []literal{f.No()})
	return append(with, without...), err
}

func (s *splitter) assume(pre *domain.Expr, effect *domain.Effect, given, more []literal) ([]action, error) {
	rewrite := substitution(more...)
	return s.split(rewrite(pre), restrict(effect, rewrite), slices.Concat(given, more))
}

func substitution(literals ...literal) func(*domain.Expr) *domain.Expr {
	values := map[feature]domain.Value{}
	for _, l := range literals {
		values[l.Feature] = domain.Value(l.Bit())
	}
	return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if value, ok := values[feature(leaf.Var().Index())]; ok {
			return domain.Const(leaf.Type(), value)
		}
		return leaf
	})
}

// forcedBy returns the literals that single conjuncts of a condition demand.
func forcedBy(condition *domain.Expr) (forced []literal) {
	for _, conjunct := range condition.Conjuncts() {
		if leaves := domain.Leaves(conjunct); len(leaves) == 1 {
			f := feature(leaves[0].Var().Index())
			if !substitution(f.No())(conjunct).Holds(nil) {
				forced = append(forced, f.Yes())
			} else if !substitution(f.Yes())(conjunct).Holds(nil) {
				forced = append(forced, f.No())
			}
		}
	}
	return forced
}

func restrict(e *domain.Effect, rewrite func(*domain.Expr) *domain.Expr) *domain.Effect {
	restricted := &domain.Effect{Kind: e.Kind, Fluent: e.Fluent}
	if e.Expr != nil {
		restricted.Expr = rewrite(e.Expr)
	}
	if e.Kind == domain.EffectWhen && restricted.Expr.IsFalse() {
		return domain.All()
	}
	for _, part := range e.Parts {
		restricted.Parts = append(restricted.Parts, restrict(part, rewrite))
	}
	return restricted
}
