package portfolio

import (
	"cmp"
	"context"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// CompareSolutions returns the first difference between two whole solutions of one objective, or nil.
// If their shape chooses among moves that are equally good, its moves are not compared.
func CompareSolutions(ctx context.Context, a, b *Solution, chooses bool) (*backend.Difference, error) {
	d := &a.Problem.Domain
	switch {
	case chooses && !a.IsPlain():
		return backend.CompareSummaries(a.Summary, b.Summary), nil
	case chooses:
		return backend.CompareSolutions(ctx, d, a.Kind, [2]backend.Solution{a.Solved, b.Solved})
	}
	return backend.CompareSolutions(ctx, d, a.Kind, [2]backend.Solution{a.Listing(), b.Listing()})
}

// Audit holds a solution against that of a judge, whose portfolio also verifies its policy.
func Audit(ctx context.Context, s, judge *Solution) (*backend.Difference, error) {
	found := cmp.Or(backend.Differ("the verdict", s.Summary.Wins, judge.Summary.Wins), backend.Differ("k", s.Summary.K, judge.Summary.K))
	if found != nil || !s.Summary.Wins {
		return found, nil
	}
	policy, err := s.Policy(ctx, rules.AsFits)
	if err != nil {
		return nil, err
	}
	o := s.Objective
	o.K = s.Summary.K
	v, err := judge.portfolio.Judge(ctx, policy, o)
	if err != nil || v.Fault == nil {
		return nil, err
	}
	return &backend.Difference{Subject: "the policy that was found", Says: [2]string{"it wins", v.Fault.Reason}}, nil
}
