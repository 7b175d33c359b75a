package encode

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A selection cuts up an action by the values of inputs that select what moves, as in
// next(x) = (pick = i ? f : x). Its choices are to such a model what ground actions are to PDDL.
type selection struct {
	work int // the constraints that it may still rewrite
}

// choices returns actions that share out the moves of a between them, and change few
// fluents each. If there are none such it returns a alone.
func choices(a domain.Action) []domain.Action {
	a.Constraints = conjunctsOf(a.Constraints)
	s := selection{work: tuning.SelectionWork}
	if !s.promises(a) {
		return []domain.Action{a}
	}
	return s.split(a)
}

// promises fixes the selectors at a few values, and reports whether most fluents are then kept.
func (s *selection) promises(a domain.Action) bool {
	for probe := range uint64(tuning.SelectionProbes) {
		b := a
		for v := selector(b); v != nil && !b.Condition().IsFalse(); v = selector(b) {
			b = s.fixed(b, v, v.Decode(probe%(v.LastCode()+1)))
		}
		if !b.Condition().IsFalse() && 2*len(b.Changes) <= len(a.Changes) {
			return true
		}
	}
	return false
}

func (s *selection) split(a domain.Action) []domain.Action {
	v := selector(a)
	if v == nil {
		return []domain.Action{a}
	}
	var cases []domain.Action
	changed := 0
	for code := range v.LastCode() + 1 {
		if s.work < 0 {
			return []domain.Action{a}
		}
		b := s.fixed(a, v, v.Decode(code))
		if b.Condition().IsFalse() {
			continue
		}
		for _, c := range s.split(b) {
			c.Pre = domain.And(v.Is(v.Decode(code)), c.Condition())
			cases, changed = append(cases, c), changed+len(c.Changes)
		}
	}
	if 2*changed > len(cases)*len(a.Changes) {
		return []domain.Action{a}
	}
	return cases
}

// selector returns the input with fewest values among those that most constraints read, or nil.
func selector(a domain.Action) (best *domain.Var) {
	if len(a.Changes) <= tuning.NarrowFluents {
		return nil
	}
	readers := make(map[*domain.Var]int)
	var inputs []*domain.Var
	for _, c := range a.Constraints {
		for _, v := range inputsOf(c) {
			if readers[v] == 0 {
				inputs = append(inputs, v)
			}
			readers[v]++
		}
	}
	for _, v := range inputs {
		if 2*readers[v] > len(a.Constraints) && v.LastCode() < tuning.SelectorValues && (best == nil || v.LastCode() < best.LastCode()) {
			best = v
		}
	}
	return best
}

func inputsOf(e *domain.Expr) (inputs []*domain.Var) {
	seen := make(map[*domain.Expr]bool)
	var visit func(*domain.Expr)
	visit = func(e *domain.Expr) {
		if !e.UsesInput() || seen[e] {
			return
		}
		seen[e] = true
		if v := e.Var(); v != nil {
			inputs = append(inputs, v)
		}
		for _, arg := range e.Args() {
			visit(arg)
		}
	}
	visit(e)
	return inputs
}

// fixed returns an action as it is where an input has a value, without the fluents that it then keeps.
func (s *selection) fixed(a domain.Action, input *domain.Var, value domain.Value) domain.Action {
	fix := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.Var() == input {
			return domain.Const(input.Type, value)
		}
		return leaf
	})
	a.Pre = fix(a.Condition())
	if a.Pre.IsFalse() {
		return a
	}
	s.work -= len(a.Constraints)
	var constraints []*domain.Expr
	for _, c := range a.Constraints {
		if c.UsesInput() {
			c = fix(c)
		}
		constraints = append(constraints, c)
	}
	a = groupByChanges(a.Changes, []*domain.Expr{domain.And(constraints...)})[0].piece(a, nil)
	a.Constraints = a.Constraints[0].Conjuncts()
	return a
}
