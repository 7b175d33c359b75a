package fond

import (
	"context"
	"maps"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// starts goes through the initial states, and skips those that a cube has covered.
type starts struct {
	ctx     context.Context
	problem *domain.Problem
	pending []region
	current region // the one that the last state came from
}

// A region is the states that have some values and satisfy a condition.
type region struct {
	values    map[atom]bool
	condition *domain.Expr
}

func newStarts(ctx context.Context, p *domain.Problem) *starts {
	return &starts{ctx: ctx, problem: p, pending: []region{{condition: p.Init}}}
}

// next returns an initial state that is not covered, or nil.
func (s *starts) next() (domain.State, error) {
	for len(s.pending) > 0 {
		if err := limit.Check(s.ctx); err != nil {
			return nil, err
		}
		r := s.pending[len(s.pending)-1].simplified()
		s.pending = s.pending[:len(s.pending)-1]
		switch {
		case r.condition.IsTrue():
			state := make(domain.State, len(s.problem.Fluents))
			for a, value := range r.values {
				state[a] = domain.Truth(value).Value()
			}
			s.current = r
			return state, nil
		case !r.condition.IsFalse():
			v := domain.Leaves(r.condition)[0].Var()
			s.pending = append(s.pending, r.where(v.Is(0)), r.where(v.Is(1)))
		}
	}
	return nil, nil
}

// exclude takes a cube that covers the last state, and keeps the rest of that state's region.
func (s *starts) exclude(c cube) {
	var free []*domain.Expr
	for f := range c.facts() {
		if _, fixed := s.current.values[f.atom()]; !fixed {
			free = append(free, literal(s.problem, f))
		}
	}
	s.pending = append(s.pending, s.current.where(domain.Not(domain.And(free...))))
}

func (r region) where(condition *domain.Expr) region {
	return region{r.values, domain.And(condition, r.condition)}
}

// simplified moves the literals of the condition to the values, as long as it has any.
func (r region) simplified() region {
	for {
		literals, _ := rules.Literals(r.condition)
		if len(literals) == 0 {
			return r
		}
		values := make(map[atom]bool, len(r.values)+len(literals))
		maps.Copy(values, r.values)
		for _, l := range literals {
			values[atom(l.Var.Index())] = l.Value != 0
		}
		r = region{values, domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			if value, fixed := values[atom(leaf.Var().Index())]; fixed {
				return domain.Const(leaf.Type(), domain.Truth(value).Value())
			}
			return leaf
		})(r.condition)}
	}
}
