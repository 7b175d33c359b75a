// Package cone reduces a system to the cone of influence of a specification: the variables
// that its atoms depend on, step by step.
//
// Leaving out the rest is sound only if the rest can never block a step. So a constraint is
// left out only once it is proved to define a variable: whatever the other variables do, some
// value of that one meets it. The constraints of the start, and those of each action, are peeled
// off one definition at a time. What is left over, the core, may rule out states or cause deadlocks,
// and belongs to every cone. So do the offers of a policy and, except for an invariant, fairness.
//
// The projection on a cone is then a bisimulation that keeps actions and dead ends. Every verdict,
// delay and warning is the same on both sides, and solving the definitions in reverse turns a
// run of the cone into one of the whole system.
package cone

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Split says which part of a system answers each question. Questions with much the same cone share a part.
type Split struct {
	Specs    []*Part // in the order of the specifications
	Findings *Part
}

// Whole returns the split that leaves a system as it is.
func Whole(c backend.Checking) *Split {
	whole := &Part{Checking: c}
	return &Split{slices.Repeat([]*Part{whole}, len(c.Specs)), whole}
}

// Of splits a system by the cones of its specifications.
func Of(ctx context.Context, c backend.Checking) (*Split, error) {
	// The preconditions of effects read nearly all that effects write. Assumptions speak of whole states.
	hasEffect := func(a domain.Action) bool { return a.Effect != nil }
	if len(c.Problem.Fairness) > 0 || slices.ContainsFunc(c.Problem.Actions, hasEffect) {
		return Whole(c), nil
	}
	s, err := analyse(ctx, c)
	if err != nil {
		return nil, err
	}
	fairness := slices.Clone(c.Fairness.Justice)
	for _, pair := range c.Fairness.Compassion {
		fairness = append(fairness, pair.If, pair.Then)
	}
	core := s.closure(new(big.Int), s.core)
	fair := s.closure(core, s.numbers(fairness...))

	var questions []question
	for i, spec := range c.Specs {
		base := fair
		if spec.Kind == backend.Invariant {
			base = core
		}
		questions = append(questions, s.question(i, s.closure(base, s.numbers(conditions(spec)...))))
	}
	questions = append(questions, s.question(len(c.Specs), fair))

	parts := make([]*Part, len(questions))
	for _, g := range s.groups(questions) {
		slices.Sort(g.questions)
		part := s.project(g.cone, slices.DeleteFunc(slices.Clone(g.questions), func(i int) bool { return i == len(c.Specs) }))
		for _, i := range g.questions {
			parts[i] = part
		}
	}
	return &Split{parts[:len(c.Specs)], parts[len(c.Specs)]}, nil
}

// closure returns a cone, as a set of the numbers of variables, with some more and all that they depend on.
func (s *system) closure(cone *big.Int, more []int) *big.Int {
	cone = new(big.Int).Set(cone)
	for open := slices.Clone(more); len(open) > 0; {
		v := open[len(open)-1]
		open = open[:len(open)-1]
		if cone.Bit(v) == 0 {
			cone.SetBit(cone, v, 1)
			open = append(open, s.depends[v]...)
		}
	}
	return cone
}

// A question is a specification by its index, or the findings, which come after them.
type question struct {
	index int
	cone  *big.Int
	bits  int
}

func (s *system) question(index int, cone *big.Int) question {
	return question{index, cone, s.bits(cone)}
}

func (s *system) bits(cone *big.Int) (n int) {
	for i, v := range s.vars {
		n += int(cone.Bit(i)) * bits.Len64(v.LastCode())
	}
	return n
}

type group struct {
	cone      *big.Int
	questions []int
}

// groups lets each question join a group if their cones together are not much larger than its own.
// The largest come first, so that this stays true of those that have joined.
func (s *system) groups(questions []question) (groups []*group) {
	slices.SortStableFunc(questions, func(a, b question) int { return cmp.Compare(b.bits, a.bits) })
	for _, q := range questions {
		together := new(big.Int)
		var joined *group
		for _, g := range slices.Backward(groups[max(0, len(groups)-tuning.ConesCompared):]) {
			if float64(s.bits(together.Or(g.cone, q.cone))) <= tuning.ConeSlack*float64(q.bits) {
				joined = g
				break
			}
		}
		if joined == nil {
			groups = append(groups, &group{q.cone, []int{q.index}})
		} else {
			joined.cone, joined.questions = together, append(joined.questions, q.index)
		}
	}
	return groups
}

// conditions returns those that will be asked of a specification. Folding may have taken an antecedent out of its atom.
func conditions(spec backend.Spec) []*domain.Expr {
	return ctl.Conditions(append(ctl.Antecedents(spec.Formula), spec.Formula, spec.Final)...)
}
