package space

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An action is compiled in two steps, since most are never possible: first its
// guard, which is the part of its precondition that reads no input, then the rest.
type action struct {
	patterns []pattern
	guards   []*node

	effect  *effect            // nil if the action is given by constraints
	problem *constraintProblem // nil if it has an effect and no input matters
}

// steps collects moves with their successors, which lie end to end in words.
type steps struct {
	labels []Label
	ends   []int
	words  []uint64
}

func (b *steps) start(move int) int {
	if move == 0 {
		return 0
	}
	return b.ends[move-1]
}

// close makes a move of the successors added since the last one, if there are any.
func (b *steps) close(label Label) {
	if len(b.words) > b.start(len(b.ends)) {
		b.labels, b.ends = append(b.labels, label), append(b.ends, len(b.words))
	}
}

// retain drops the moves from the given one on that keep refuses.
func (b *steps) retain(first int, keep func(Label) bool) {
	all, start := *b, b.start(first)
	b.labels, b.ends, b.words = b.labels[:first], b.ends[:first], b.words[:start]
	for i := first; i < len(all.labels); i++ {
		end := all.ends[i]
		if keep(all.labels[i]) {
			b.words = append(b.words, all.words[start:end]...)
			b.close(all.labels[i])
		}
		start = end
	}
}

// expand adds the moves that some actions, or AnyAction alone, have in a state.
func (s *System) expand(ctx context.Context, from Packed, actions []int, into *steps) (err error) {
	s.applier.enter(from)
	if len(actions) != 1 || actions[0] != AnyAction {
		s.enabled = append(s.enabled[:0], actions...)
	} else {
		if s.index == nil {
			if s.index, err = newIndex(ctx, s.layout, s.domain.Actions); err != nil {
				return err
			}
		}
		s.enabled = s.index.candidates(from, s.enabled[:0])
	}
	enabled := s.enabled[:0]
	for _, i := range s.enabled {
		if s.admits(i, from) {
			enabled = append(enabled, i)
		}
	}
	slices.Sort(enabled)
	for _, i := range slices.Compact(enabled) {
		if err := s.take(ctx, i, into); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) admits(i int, state Packed) bool {
	if s.actions[i] == nil {
		s.actions[i] = s.compileGuard(&s.domain.Actions[i])
	}
	a := s.actions[i]
	for _, p := range a.patterns {
		if !p.matches(state) {
			return false
		}
	}
	for _, guard := range a.guards {
		if s.applier.value(guard) == 0 {
			return false
		}
	}
	return true
}

func (s *System) compileGuard(source *domain.Action) *action {
	a := &action{}
	for _, e := range source.Condition().Conjuncts() {
		if f, code, ok := s.literal(e); ok {
			a.patterns = append(a.patterns, f.is(code))
		} else if !e.UsesInput() {
			a.guards = append(a.guards, s.applier.compile(e))
		}
	}
	return a
}

func (s *System) compileBody(a *action, source *domain.Action) {
	conditions := slices.DeleteFunc(source.Condition().Conjuncts(), func(e *domain.Expr) bool { return !e.UsesInput() })
	if source.Effect == nil {
		a.problem = s.applier.newProblem(append(conditions, s.constraints(source)...), source.Changes, s.observed)
		return
	}
	telling := slices.Clone(s.observed)
	source.Effect.Walk(func(e *domain.Effect) {
		if e.Expr != nil {
			telling = append(telling, e.Expr)
		}
	})
	a.effect = s.applier.compileEffect(source.Effect)
	if len(conditions) > 0 || slices.ContainsFunc(telling, (*domain.Expr).UsesInput) {
		a.problem = s.applier.newProblem(conditions, nil, telling)
	}
}

// constraints returns those of an action and the legality of its successors, in
// which only the fluents that it changes have next values.
func (s *System) constraints(a *domain.Action) []*domain.Expr {
	changed := make(map[*domain.Var]bool)
	for _, v := range a.Changes {
		changed[v] = true
	}
	after := func(leaf *domain.Expr) *domain.Expr {
		if changed[leaf.Var()] {
			return leaf.Var().Next()
		}
		return leaf.Var().Expr()
	}
	framed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.UsesNext() {
			return after(leaf)
		}
		return leaf
	})
	constraints := []*domain.Expr{framed(domain.And(a.Constraints...))}
	primed := domain.Rewriter(after)
	for _, e := range s.domain.LegalStates().Conjuncts() {
		if next := primed(e); next != e {
			constraints = append(constraints, next)
		}
	}
	return constraints
}

// take adds the moves of an action whose guard holds in the current state.
func (s *System) take(ctx context.Context, i int, into *steps) error {
	a, search := s.actions[i], s.applier.searcher
	if a.effect == nil && a.problem == nil {
		s.compileBody(a, &s.domain.Actions[i])
	}
	if a.problem == nil {
		err := s.addOutcomes(ctx, a.effect, into)
		into.close(Label(i))
		return err
	}
	return search.eachClass(ctx, a.problem, func() {
		if a.effect != nil {
			search.err = s.addOutcomes(ctx, a.effect, into)
		} else {
			search.eachSolution(0, 0, func() {
				search.err = Grow(ctx, &into.words, s.width)
				if search.err == nil {
					into.words = append(into.words, search.next...)
				}
			})
		}
		if len(into.words) > into.start(len(into.ends)) {
			into.close(s.label(i, search.box[len(s.fields):]))
		}
	})
}

// addOutcomes adds the distinct legal states to which an effect leads.
func (s *System) addOutcomes(ctx context.Context, e *effect, into *steps) (err error) {
	if err := s.applier.apply(ctx, e); err != nil {
		return err
	}
	var many *Table
	if len(s.applier.outcomes) > tuning.FewOutcomes {
		many = NewTable(s.width)
	}
	first := len(into.words)
	for _, outcome := range s.applier.outcomes {
		end := len(into.words)
		into.words = append(into.words, s.applier.state...)
		to := into.words[end:]
		keep := s.applier.store(outcome, to) && s.isLegal(to)
		if keep && many != nil {
			if _, keep, err = many.Add(ctx, to); err != nil {
				return err
			}
		}
		for i := first; keep && many == nil && i < end; i += s.width {
			keep = !slices.Equal(into.words[i:i+s.width], to)
		}
		if !keep {
			into.words = into.words[:end]
		}
	}
	return nil
}

func (s *System) isLegal(state Packed) bool {
	if s.domain.Legal == nil {
		return true
	}
	s.judge.enter(state)
	return s.judge.value(s.legal) != 0
}
