package safety

import (
	"context"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Game is one whose next values are functions. This file works on its expressions, and builds no BDD.
type Game struct {
	problem *domain.Problem
	avoid   *domain.Expr
	// original has the value of each fluent after a move, but of those that are free, which the environment sets.
	original map[*domain.Var]*domain.Expr
	free     []*domain.Var
	guard    *domain.Expr // holds for the moves that exist

	// faults are conditions on moves, each of which loses. Flags are conditions on states that lose,
	// and into which only a fault leads.
	faults, flags []*domain.Expr
	parts         [][]*domain.Expr // of the faults
	// forced gives the inputs that have at most one value without a fault. Neither the faults
	// nor next, which is original otherwise, read them.
	forced, next map[*domain.Var]*domain.Expr
}

// New returns the game of keeping a problem out of some states. It is nil unless the problem has one
// action, whose next values are functions or free.
func New(ctx context.Context, p *domain.Problem, avoid *domain.Expr) *Game {
	if len(p.Actions) != 1 || p.HasEnvironment() || p.Actions[0].Effect != nil || !p.LegalStates().IsTrue() || p.DeadEndsRepeat {
		return nil
	}
	a := &p.Actions[0]
	next, guards := backend.NextValues(a)
	if slices.ContainsFunc(guards, (*domain.Expr).UsesNext) {
		return nil
	}
	g := &Game{problem: p, avoid: avoid, original: maps.Clone(next), next: next, forced: make(map[*domain.Var]*domain.Expr)}
	for _, v := range a.Changes {
		if next[v] == nil {
			g.free = append(g.free, v)
		} else {
			guards = append(guards, backend.Fitting(v)(next[v]))
		}
	}
	g.guard = domain.And(append(guards, a.Condition())...)
	g.simplify(ctx)
	g.parts = g.split()
	return g
}

// simplify finds the faults, the flags and the forced inputs.
func (g *Game) simplify(ctx context.Context) {
	g.faults = disjuncts(domain.Or(g.avoid, domain.Not(g.guard)))
	for range tuning.FlagDepth {
		for i, fault := range g.faults {
			if g.isFlag(fault) {
				g.flags, g.faults[i] = append(g.flags, fault), g.after(fault)
			}
		}
		g.faults = disjuncts(domain.Or(g.faults...))
	}
	for _, input := range g.problem.Inputs {
		if input.Type.Kind == domain.Bool {
			g.force(ctx, input)
		}
	}
}

// isFlag reports whether a fault only reads a few fluents that the last move has set. That move is then at fault too.
func (g *Game) isFlag(fault *domain.Expr) bool {
	leaves := domain.Leaves(fault)
	return len(leaves) <= tuning.FlagFluents && !slices.ContainsFunc(leaves, func(leaf *domain.Expr) bool { return g.next[leaf.Var()] == nil })
}

func (g *Game) after(e *domain.Expr) *domain.Expr {
	return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return g.next[leaf.Var()] })(e)
}

// disjuncts returns distinct conditions whose disjunction is e.
func disjuncts(e *domain.Expr) (found []*domain.Expr) {
	type signed struct {
		e     *domain.Expr
		value bool
	}
	seen := make(map[signed]bool)
	var visit func(e *domain.Expr, value bool)
	visit = func(e *domain.Expr, value bool) {
		if seen[signed{e, value}] || e == domain.Truth(!value) {
			return
		}
		seen[signed{e, value}] = true
		switch op := e.Op(); {
		case op == domain.OpNot:
			visit(e.Args()[0], !value)
		case op == domain.OpOr && value, op == domain.OpAnd && !value:
			for _, arg := range e.Args() {
				visit(arg, value)
			}
		case value:
			found = append(found, e)
		default:
			found = append(found, domain.Not(e))
		}
	}
	visit(e, true)
	return found
}

// force substitutes for an input, if some faults never leave it a choice.
func (g *Game) force(ctx context.Context, input *domain.Var) {
	var near, others []*domain.Expr
	for _, fault := range g.faults {
		if readsWithin(fault, input, tuning.ForcedDepth) {
			near = append(near, fault)
		} else {
			others = append(others, fault)
		}
	}
	if near == nil {
		return
	}
	ifClear, ifSet := setting(input, domain.False())(domain.Or(near...)), setting(input, domain.True())(domain.Or(near...))
	if !satplan.Proves(ctx, domain.Or(ifClear, ifSet), tuning.ForcedSteps) {
		return
	}
	if either := domain.And(ifClear, ifSet); !satplan.Proves(ctx, domain.Not(either), tuning.ForcedSteps) {
		others = append(others, either)
	}
	rewrite := setting(input, ifClear)
	for _, exprs := range []map[*domain.Var]*domain.Expr{g.next, g.forced} {
		for v, e := range exprs {
			exprs[v] = rewrite(e)
		}
	}
	g.forced[input], g.faults = ifClear, disjuncts(rewrite(domain.Or(others...)))
}

func setting(input *domain.Var, value *domain.Expr) func(*domain.Expr) *domain.Expr {
	return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.Var() == input {
			return value
		}
		return leaf
	})
}

// readsWithin reports whether a variable lies under at most so many operators of e, besides negations.
func readsWithin(e *domain.Expr, v *domain.Var, depth int) bool {
	if e.Op() != domain.OpNot {
		depth--
	}
	return e.Var() == v || depth >= 0 && slices.ContainsFunc(e.Args(), func(arg *domain.Expr) bool { return readsWithin(arg, v, depth) })
}

// searchOrder names the variables as a search from the faults meets them, through the next values too.
func (g *Game) searchOrder() (names []string) {
	seen := make(map[*domain.Expr]bool)
	open := slices.Clone(g.faults)
	var visit func(e *domain.Expr)
	visit = func(e *domain.Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if v := e.Var(); v != nil {
			names = append(names, v.String())
			if next := g.next[v]; next != nil {
				open = append(open, next)
			}
		}
		for _, arg := range e.Args() {
			visit(arg)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		visit(open[0])
	}
	return names
}
