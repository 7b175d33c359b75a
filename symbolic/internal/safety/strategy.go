package safety

import (
	"context"
	"maps"
	"runtime"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/extract"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

func (s *solver) Summary() backend.Summary {
	return backend.Summary{Wins: s.loser == nil, Loser: s.loser, Partial: true}
}

// Policy returns one that takes one move in each state that wins.
func (s *solver) Policy(ctx context.Context, form rules.Form) (policy *rules.Policy, err error) {
	header := rules.Header{Kind: backend.Safety}
	isWide := func(v *domain.Var) bool { return v.Type.Kind != domain.Bool }
	if form == rules.AsFunctions && !slices.ContainsFunc(slices.Concat(s.problem.Fluents, s.problem.Inputs), isWide) {
		err = s.Run(ctx, func() error {
			policy = rules.NewRules(s.problem, header, []rules.Rule{rules.When(domain.True(), rules.Choice{Settings: s.controller()})})
			return nil
		})
		return policy, err
	}
	var winners bdd.BDD
	var moves relation.Moves
	err = s.Run(ctx, func() error {
		safe := s.safe.And(s.Compile(s.obeyed())).And(s.care()).And(s.Legal())
		winners, moves = safe.Exists(s.InputBits), s.First(relation.MovesBy(1, func(int) bdd.BDD { return safe }))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return extract.FromMoves(ctx, s.System, winners, moves, header, form.Stored())
}

// obeyed returns the condition that the forced inputs have their values.
func (g *Game) obeyed() *domain.Expr {
	var equations []*domain.Expr
	for _, v := range g.problem.Inputs {
		if value := g.forced[v]; value != nil {
			equations = append(equations, domain.Eq(v.Expr(), value))
		}
	}
	return domain.And(equations...)
}

// controller chooses the Boolean inputs one at a time (Bloem et al., 2007). Each gets a function that is true
// where only that leaves a safe move, false where only that does, and otherwise whatever makes it small.
func (s *solver) controller() (settings []rules.Setting) {
	m, care := s.Manager, s.care()
	open := slices.DeleteFunc(slices.Clone(s.problem.Inputs), func(v *domain.Var) bool { return s.forced[v] != nil })
	// possible[i] says when the inputs up to i leave the others a safe move.
	possible, left := make([]bdd.BDD, len(open)), relation.Simplify(s.safe, care)
	for i, v := range slices.Backward(open) {
		possible[i], left = left, left.Exists(m.Set(s.FieldOf(v).Now...))
	}
	functions := make([]bdd.BDD, len(open))
	for i, v := range open {
		bit := m.Var(s.FieldOf(v).Now[0])
		ifSet, ifClear := possible[i].Cofactor(bit), possible[i].Cofactor(bit.Not())
		decisive := ifSet.Xor(ifClear).And(care)
		functions[i] = m.False()
		if !decisive.IsFalse() {
			functions[i] = slices.MinFunc([]bdd.BDD{ifSet.Restrict(decisive), ifClear.Not().Restrict(decisive)},
				func(f, g bdd.BDD) int { return f.Size() - g.Size() })
		}
		possible[i] = bdd.BDD{}
	}

	values := maps.Clone(s.forced)
	for i, e := range s.expressions(functions) {
		values[open[i]] = e
	}
	// A value may read inputs, but never its own through them.
	var onFluents func(*domain.Expr) *domain.Expr
	onFluents = domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.UsesInput() {
			return onFluents(values[leaf.Var()])
		}
		return leaf
	})
	for _, v := range s.problem.Inputs {
		settings = append(settings, rules.Setting{Input: v, Value: onFluents(v.Expr())})
	}
	return settings
}

// expressions states functions of Boolean variables, with a choice for each node.
func (s *solver) expressions(functions []bdd.BDD) (found []*domain.Expr) {
	variables := make(map[bdd.Var]*domain.Expr)
	for _, f := range s.Fields() {
		variables[f.Now[0]] = f.Var.Expr()
	}
	known := map[bdd.ID]*domain.Expr{s.Manager.False().ID(): domain.False(), s.Manager.True().ID(): domain.True()}
	defer s.Manager.SetAutoReorder(s.Manager.SetAutoReorder(false))
	var state func(f bdd.BDD) *domain.Expr
	state = func(f bdd.BDD) *domain.Expr {
		if known[f.ID()] == nil {
			v, low, high := f.Branch()
			e := domain.Ite(variables[v], state(high), state(low))
			known[f.ID()], known[f.Not().ID()] = e, domain.Not(e)
		}
		return known[f.ID()]
	}
	for _, f := range functions {
		found = append(found, state(f))
	}
	runtime.KeepAlive(functions)
	return found
}
