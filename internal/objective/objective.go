package objective

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Compile returns a copy of a problem in which a state to avoid is a dead end
// outside the goal. For a sequence it has a fluent that holds the stage, and an
// action that begins the next, the only one possible once the goal of a stage holds.
// Stored policies name both, so their names must not change.
func Compile(g *backend.Goals, original *domain.Problem) *domain.Problem {
	p := original.Clone()
	allowed, due := domain.Not(cmp.Or(g.Avoid, domain.False())), domain.False()
	if len(g.Then) > 0 {
		g.Stage = p.AddFluent(domain.Var{Name: unused(p, "stage"), Type: domain.IntType(1, domain.Value(len(g.Then)+1))})
		for i, next := range g.Then {
			due, p.Goal = domain.Or(due, domain.And(g.InStage(i), p.Goal)), next.Condition
		}
		p.Init, p.Goal = domain.And(p.Init, g.InStage(0)), domain.And(g.InStage(len(g.Then)), p.Goal)
	}
	if p.Goal != nil {
		p.Goal = domain.And(p.Goal, allowed)
	}
	for i := range p.Actions {
		if a := &p.Actions[i]; a.Owner == domain.Agent {
			a.Pre = domain.And(a.Condition(), allowed, domain.Not(due))
		}
	}
	if g.Stage != nil {
		nameSoleAction(p)
		pre := []*domain.Expr{due, allowed}
		for _, input := range p.Inputs {
			pre = append(pre, input.Is(input.Decode(0)))
		}
		advance := domain.Assign(g.Stage, domain.Binary(domain.OpAdd, g.Stage.Expr(), domain.Integer(1)))
		p.Actions = append(p.Actions, domain.Action{Name: unused(p, "next_stage"), Pre: domain.And(pre...), Effect: advance})
	}
	return p
}

// nameSoleAction gives a neutral name to an action whose inputs say it all. Its
// own was shown only where it did nothing, but beside a second action it always is.
func nameSoleAction(p *domain.Problem) {
	if len(p.Inputs) == 0 || slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return a.String() != p.Actions[0].String() }) {
		return
	}
	name := unused(p, "step")
	for i := range p.Actions {
		p.Actions[i].Name, p.Actions[i].Args = name, nil
	}
}

// unused lengthens a name until the problem does not have it.
func unused(p *domain.Problem, name string) string {
	_, taken := p.LookupSymbol(name)
	taken = taken ||
		slices.ContainsFunc(p.Sorts, func(s domain.Sort) bool { return slices.Contains(s.Objects, name) }) ||
		slices.ContainsFunc(slices.Concat(p.Fluents, p.Inputs), func(v *domain.Var) bool { return v.Name == name }) ||
		slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return a.Name == name }) ||
		slices.ContainsFunc(p.Definitions, func(d domain.Definition) bool { return d.Name == name }) ||
		slices.ContainsFunc(slices.Concat(p.Predicates, p.Operators), func(s domain.Schema) bool { return s.Name == name })
	if taken {
		return unused(p, name+"_")
	}
	return name
}

// A phase is a part of the universe with one goal. Runs leave it only for later phases.
type phase[S Set[S]] struct {
	name         string // of its goal
	kind         backend.Kind
	acting, goal S

	// trying says that a later phase is a refuge, and no progress.
	trying bool
}

func (b *arena[S, M]) divide() []phase[S] {
	if b.Kind == backend.Safety {
		return []phase[S]{{kind: b.Kind, acting: b.universe, goal: b.nowhere}}
	}
	kinds, goal := b.Kinds(), b.Where(b.Problem.Goal)
	switch {
	case b.Else != nil:
		hopeful := b.leadingTo(b.cautious(), goal)
		rest := b.universe.Diff(hopeful)
		fallback := b.Where(b.Else.Condition).And(rest).Diff(b.avoided)
		return []phase[S]{
			{name: "the first goal", kind: kinds[0], acting: hopeful.Diff(goal), goal: goal, trying: true},
			{name: "the fallback goal", kind: kinds[1], acting: rest.Diff(fallback), goal: fallback},
		}
	case b.Stage != nil:
		phases := make([]phase[S], len(kinds))
		for i, kind := range kinds {
			within := b.Where(b.InStage(i))
			phases[i] = phase[S]{name: "the goal of stage " + strconv.Itoa(i+1), kind: kind, acting: within.Diff(goal), goal: within.And(goal)}
		}
		return phases
	}
	return []phase[S]{{name: "the goal", kind: kinds[0], acting: b.universe.Diff(goal), goal: goal}}
}

// aims returns what a phase must reach and where else its runs may go, given the states that win later.
func (p *phase[S]) aims(later, nowhere S) (target, refuge S) {
	if p.trying {
		return p.goal, later
	}
	return p.goal.Or(later), nowhere
}
