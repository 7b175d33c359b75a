package cone

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A system is one whose constraints have been sorted into definitions and the core.
type system struct {
	backend.Checking
	vars []*domain.Var // the fluents and then the inputs, by which they are numbered

	// The definitions of the start and of each action. Each reads only the unknowns of later ones, and of none.
	start   []definition
	actions [][]definition

	depends [][]int // by variable, those that its definitions read
	core    []int
	total   bool // every action is possible in every state

	leaves map[*domain.Expr][]*domain.Expr
	proved map[definition]bool
	wasted map[*domain.Expr]int // the operators that failed proofs have gone through, by condition
}

// A definition is a condition that some value of the unknown meets, whatever the other leaves are.
type definition struct {
	unknown, condition *domain.Expr
}

func analyse(ctx context.Context, c backend.Checking) (*system, error) {
	p := c.Problem
	s := &system{
		Checking: c, vars: slices.Concat(p.Fluents, p.Inputs), total: c.Offers == nil && len(p.Actions) > 0,
		leaves: make(map[*domain.Expr][]*domain.Expr), proved: make(map[definition]bool), wasted: make(map[*domain.Expr]int),
	}
	s.depends, s.core = make([][]int, len(s.vars)), s.numbers(c.Offers...)

	legal := p.LegalStates().Conjuncts()
	s.start, _ = s.peel(ctx, slices.Concat(p.Init.Conjuncts(), legal), func(*domain.Expr) bool { return true })
	prime := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return leaf.Var().Next() })
	for _, a := range p.Actions {
		changes := make([]bool, len(p.Fluents))
		for _, v := range a.Changes {
			changes[v.Index()] = true
		}
		isUnknown := func(leaf *domain.Expr) bool {
			return leaf.UsesInput() || leaf.UsesNext() && changes[leaf.Var().Index()]
		}
		conjuncts := domain.And(a.Condition(), domain.And(a.Constraints...)).Conjuncts()
		for _, condition := range legal {
			// One whose fluents all stay as they are holds already.
			if after := prime(condition); slices.ContainsFunc(s.leavesOf(after), isUnknown) {
				conjuncts = append(conjuncts, after)
			}
		}
		definitions, whole := s.peel(ctx, conjuncts, isUnknown)
		s.actions, s.total = append(s.actions, definitions), s.total && whole
	}
	return s, limit.Check(ctx)
}

func (s *system) number(v *domain.Var) int {
	if v.IsInput() {
		return len(s.Problem.Fluents) + v.Index()
	}
	return v.Index()
}

func (s *system) numbers(conditions ...*domain.Expr) (numbers []int) {
	for _, condition := range conditions {
		for _, leaf := range s.leavesOf(condition) {
			numbers = append(numbers, s.number(leaf.Var()))
		}
	}
	return numbers
}

func (s *system) leavesOf(e *domain.Expr) []*domain.Expr {
	leaves, ok := s.leaves[e]
	if !ok {
		leaves = domain.Leaves(e)
		s.leaves[e] = leaves
	}
	return leaves
}

// peel takes off all the conjuncts that read one unknown, wherever they define it, until no more do.
// It adds the rest to the core, and reports whether there was none.
func (s *system) peel(ctx context.Context, conjuncts []*domain.Expr, isUnknown func(*domain.Expr) bool) (definitions []definition, whole bool) {
	readers := make(map[*domain.Expr][]int) // of each unknown, among the conjuncts that are left
	// The unknowns wait by their number of readers. Those with fewest go first, and so take no definition of another.
	waiting := make([][]*domain.Expr, tuning.DefinitionConjuncts+1)
	wait := func(unknown *domain.Expr) {
		if n := len(readers[unknown]); 0 < n && n < len(waiting) {
			waiting[n] = append(waiting[n], unknown)
		}
	}
	for i, conjunct := range conjuncts {
		for _, leaf := range s.leavesOf(conjunct) {
			if isUnknown(leaf) {
				readers[leaf] = append(readers[leaf], i)
			}
		}
	}
	// Of two that would do, an input is the less likely to be the one that is meant.
	for _, v := range s.vars {
		wait(v.Expr())
		wait(v.Next())
	}

	peeled := make([]bool, len(conjuncts))
	for n := 1; n < len(waiting) && ctx.Err() == nil; {
		if len(waiting[n]) == 0 {
			n++
			continue
		}
		unknown := waiting[n][0]
		waiting[n] = waiting[n][1:]
		taken := slices.Clone(readers[unknown])
		if len(taken) != n {
			continue
		}
		var conditions []*domain.Expr
		for _, i := range taken {
			conditions = append(conditions, conjuncts[i])
		}
		d := definition{unknown, domain.And(conditions...)}
		if !s.defines(ctx, d) {
			continue
		}
		definitions = append(definitions, d)
		defined := s.number(unknown.Var())
		s.depends[defined] = append(s.depends[defined], s.numbers(conditions...)...)
		for _, i := range taken {
			peeled[i] = true
			for _, leaf := range s.leavesOf(conjuncts[i]) {
				readers[leaf] = slices.DeleteFunc(readers[leaf], func(reader int) bool { return reader == i })
				wait(leaf)
			}
		}
		n = 1
	}
	for i, conjunct := range conjuncts {
		if !peeled[i] {
			s.core = append(s.core, s.numbers(conjunct)...)
		}
	}
	return definitions, !slices.Contains(peeled, false)
}
