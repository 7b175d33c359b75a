package cone

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// defines reports whether it can prove that something is a definition.
func (s *system) defines(ctx context.Context, d definition) bool {
	proved, known := s.proved[d]
	if known || s.wasted[d.condition] > tuning.DefinitionWaste {
		return proved
	}
	solver := newSolver(d.unknown)
	proved = satplan.Proves(ctx, solver.solvable(d.condition), tuning.DefinitionSteps)
	s.proved[d] = proved
	if !proved {
		s.wasted[d.condition] += len(solver.reading)
	}
	return proved
}

// A solver finds out when a condition can be met by the choice of one unknown.
type solver struct {
	unknown *domain.Expr
	reading map[*domain.Expr]bool
	solved  map[*domain.Expr]*domain.Expr
	fits    func(*domain.Expr) *domain.Expr
}

func newSolver(unknown *domain.Expr) *solver {
	return &solver{unknown, map[*domain.Expr]bool{unknown: true}, map[*domain.Expr]*domain.Expr{}, backend.Fitting(unknown.Var())}
}

// reads reports whether the unknown occurs in e.
func (s *solver) reads(e *domain.Expr) bool {
	if s.unknown.UsesNext() && !e.UsesNext() || s.unknown.UsesInput() && !e.UsesInput() {
		return false
	}
	reads, known := s.reading[e]
	if !known {
		reads = slices.ContainsFunc(e.Args(), s.reads)
		s.reading[e] = reads
	}
	return reads
}

// solvable returns a condition without the unknown, under which one of the [solver.candidates] meets e.
func (s *solver) solvable(e *domain.Expr) *domain.Expr {
	if !s.reads(e) {
		return e
	}
	found, known := s.solved[e]
	if !known {
		found = s.eliminate(e)
		s.solved[e] = found
	}
	return found
}

func (s *solver) eliminate(e *domain.Expr) *domain.Expr {
	args := e.Args()
	each := func() (solved []*domain.Expr) {
		for _, arg := range args {
			solved = append(solved, s.solvable(arg))
		}
		return solved
	}
	switch op := e.Op(); {
	case op == domain.OpOr:
		return domain.Or(each()...)
	case op == domain.OpAnd && !slices.ContainsFunc(args[slices.IndexFunc(args, s.reads)+1:], s.reads):
		return domain.And(each()...)
	case op == domain.OpIte && !s.reads(args[0]):
		return domain.Ite(args[0], s.solvable(args[1]), s.solvable(args[2]))
	case s.equated(e) != nil:
		return s.fits(s.equated(e))
	}
	var cases []*domain.Expr
	for _, candidate := range s.candidates(e) {
		if candidate.Type().Kind == domain.Enum && s.unknown.Type().Kind == domain.Int {
			continue // it could not stand in arithmetic
		}
		substitute := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			if leaf == s.unknown {
				return candidate
			}
			return leaf
		})
		cases = append(cases, domain.And(s.fits(candidate), substitute(e)))
	}
	return domain.Or(cases...)
}

// equated returns the other side, if e is an equation with the unknown on one side only.
func (s *solver) equated(e *domain.Expr) *domain.Expr {
	if e.Op() == domain.OpEq {
		for i, side := range e.Args() {
			if other := e.Args()[1-i]; side == s.unknown && !s.reads(other) {
				return other
			}
		}
	}
	return nil
}

// candidates returns the values of the unknown that are worth trying in e: all, if they are few,
// and otherwise its first and last, and what it is compared with. The search for a run tries the same.
func (s *solver) candidates(e *domain.Expr) (found []*domain.Expr) {
	v := s.unknown.Var()
	if v.LastCode() < tuning.DefinitionValues {
		for code := range v.LastCode() + 1 {
			found = append(found, domain.Const(v.Type, v.Decode(code)))
		}
		return found
	}
	found = append(found, domain.Const(v.Type, v.Decode(0)), domain.Const(v.Type, v.Decode(v.LastCode())))
	seen := make(map[*domain.Expr]bool)
	var visit func(e *domain.Expr)
	visit = func(e *domain.Expr) {
		if seen[e] || !s.reads(e) {
			return
		}
		seen[e] = true
		for i, arg := range e.Args() {
			isComparison := e.Op() == domain.OpEq || e.Op() == domain.OpLess
			if isComparison && arg == s.unknown && !s.reads(e.Args()[1-i]) {
				found = append(found, e.Args()[1-i])
			}
			visit(arg)
		}
	}
	visit(e)
	return found
}
