package load

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/aiger"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/satplan"
)

// An input that the environment sets first, and that the agent sees, is a fluent which every move leaves
// free to take any value. So no solver, policy or stored format needs to know of such inputs.

// observe turns the inputs of some names into fluents of the environment.
func observe(ctx context.Context, m *lang.Model, names map[string]bool) error {
	p := m.Problem
	if slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return a.Effect != nil }) {
		return errors.New("LoadOptions.EnvInputs needs a model in SMV, C+ or AIGER")
	}
	inputs := p.Inputs
	p.Inputs = nil
	var seen []*domain.Var
	copies := make(map[*domain.Var]*domain.Var)
	for _, v := range inputs {
		if names[v.Name] {
			copies[v] = p.AddFluent(domain.Var{Name: v.Name, Args: v.Args, Type: v.Type, Values: v.Values})
			seen = append(seen, copies[v])
		} else {
			copies[v] = p.AddInput(*v)
		}
	}
	rewriteModel(m, domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if v := copies[leaf.Var()]; v != nil {
			return v.Expr()
		}
		return leaf
	}))
	for i := range p.Actions {
		p.Actions[i].Changes = slices.Concat(p.Actions[i].Changes, seen)
	}
	return bindEnvironment(ctx, p, seen)
}

// rewriteModel translates all of a model that may read an input.
func rewriteModel(m *lang.Model, rewrite func(*domain.Expr) *domain.Expr) {
	each := func(exprs ...**domain.Expr) {
		for _, e := range exprs {
			if *e != nil && (*e).UsesInput() {
				*e = rewrite(*e)
			}
		}
	}
	all := func(exprs []*domain.Expr) []*domain.Expr {
		exprs = slices.Clone(exprs)
		for i := range exprs {
			each(&exprs[i])
		}
		return exprs
	}
	var formula func(f *ctl.Formula) *ctl.Formula
	formula = func(f *ctl.Formula) *ctl.Formula {
		if f == nil {
			return nil
		}
		g := *f
		each(&g.Expr)
		g.Args, g.Premise = nil, formula(f.Premise)
		for _, arg := range f.Args {
			g.Args = append(g.Args, formula(arg))
		}
		return &g
	}
	for i := range m.Problem.Actions {
		a := &m.Problem.Actions[i]
		each(&a.Pre)
		a.Constraints = all(a.Constraints)
	}
	for i := range m.Problem.Definitions {
		each(&m.Problem.Definitions[i].Expr)
	}
	for i := range m.Specs {
		m.Specs[i].Formula = formula(m.Specs[i].Formula)
	}
	for i := range m.Fairness.Compassion {
		each(&m.Fairness.Compassion[i].If, &m.Fairness.Compassion[i].Then)
	}
	each(&m.Bad)
	m.Fairness.Justice, m.Queries = all(m.Fairness.Justice), nil
}

// bindEnvironment keeps the environment to the constraints of every move that only it can meet.
// Where no value of its inputs does, they have their first ones, and the state is a dead end.
func bindEnvironment(ctx context.Context, p *domain.Problem, seen []*domain.Var) error {
	actions := make(map[*domain.Expr]int)
	var own []*domain.Expr
	for _, a := range p.Actions {
		for _, conjunct := range domain.And(a.Condition(), domain.And(a.Constraints...)).Conjuncts() {
			actions[conjunct]++
			if actions[conjunct] == len(p.Actions) && !conjunct.UsesInput() && !conjunct.UsesNext() && len(among(seen, conjunct)) > 0 {
				own = append(own, conjunct)
			}
		}
	}
	allowed := domain.And(own...)
	vars := among(seen, allowed)
	with := func(values []domain.Value) *domain.Expr {
		return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			if i := slices.Index(vars, leaf.Var()); i >= 0 {
				return domain.Const(leaf.Type(), values[i])
			}
			return leaf
		})(allowed)
	}
	if !satplan.Proves(ctx, with(backend.FirstValues(vars)), 0) {
		valuations, ok := valuationsOf(vars)
		if !ok {
			return fmt.Errorf("the inputs of LoadOptions.EnvInputs that are constrained have more than %d values together, "+
				"and their first ones are not always allowed; make them fluents in the model", limit.EnvironmentValues)
		}
		var stuck []*domain.Expr
		for _, values := range valuations {
			stuck = append(stuck, domain.Not(with(values)))
		}
		for _, v := range vars {
			stuck = append(stuck, v.Is(v.Decode(0)))
		}
		allowed = domain.Or(allowed, domain.And(stuck...))
	}
	p.Legal = domain.And(p.LegalStates(), allowed)
	return limit.Check(ctx)
}

// among returns those of some variables that an expression reads.
func among(vars []*domain.Var, e *domain.Expr) []*domain.Var {
	leaves := domain.Leaves(e)
	return slices.DeleteFunc(slices.Clone(vars), func(v *domain.Var) bool { return !slices.Contains(leaves, v.Expr()) })
}

func valuationsOf(vars []*domain.Var) (all [][]domain.Value, few bool) {
	all = [][]domain.Value{nil}
	for _, v := range vars {
		if v.LastCode() >= uint64(limit.EnvironmentValues/len(all)) {
			return nil, false
		}
		var longer [][]domain.Value
		for _, values := range all {
			for code := range v.LastCode() + 1 {
				longer = append(longer, append(slices.Clip(values), v.Decode(code)))
			}
		}
		all = longer
	}
	return all, true
}

// environmentInputs returns the names of the inputs that the environment sets. In a circuit
// that is read as a game they are, unless some globs say otherwise, those that are not controllable.
func environmentInputs(m *lang.Model, globs []setting, asGame bool) (map[string]bool, error) {
	var names []string
	for _, v := range m.Problem.Inputs {
		names = append(names, v.Name)
	}
	if len(globs) > 0 || !asGame {
		return matchingNames(names, globs, "input")
	}
	matched := make(map[string]bool)
	for _, name := range names {
		matched[name] = !strings.HasPrefix(name, aiger.Controllable)
	}
	return matched, nil
}
