package mutex

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An atom numbers a Boolean fluent that only effects change.
type atom uint32

const (
	// truth is an atom that always holds, so that no condition is empty.
	truth atom = 0

	// untracked is the number of every other fluent.
	untracked = truth
)

// A task is what a problem says about its atoms. Whatever else a condition says is taken to be possible.
type task struct {
	fluents []*domain.Var // by atom
	atomOf  []atom        // by the index of a fluent
	actions [][]*clause   // of each, the clauses that add
	start   start

	// deleters lists, for each atom, the clauses that delete it themselves.
	deleters [][]*clause
}

// A clause is a bundle of assignments that happen together: the top of an
// effect, the body of a condition, or an outcome of a choice.
type clause struct {
	needs, denies []atom // hold, and do not hold, whenever it happens
	adds, deletes []atom // its own

	// clears is deleted, by it or by others, whenever it happens.
	clears []atom

	// Whenever it happens, so does its parent and one clause of each of its choices.
	parent  *clause
	choices [][]*clause

	// choice tells the choices of the parent apart, from 1; it is 0 in the body of a condition.
	choice int
}

// newTask returns nil if the problem has too few atoms or too many.
func newTask(ctx context.Context, p *domain.Problem) (*task, error) {
	t := &task{fluents: []*domain.Var{nil}, atomOf: make([]atom, len(p.Fluents))}
	free := make([]bool, len(p.Fluents))
	for i := range p.Actions {
		for _, v := range p.Actions[i].Changes {
			free[v.Index()] = true
		}
	}
	for i, v := range p.Fluents {
		if v.Type.Kind == domain.Bool && !free[i] {
			t.atomOf[i] = atom(len(t.fluents))
			t.fluents = append(t.fluents, v)
		}
	}
	if len(t.fluents) <= 2 || len(t.fluents) > tuning.MutexAtoms {
		return nil, nil
	}
	t.deleters = make([][]*clause, len(t.fluents))
	ticker := limit.NewTicker(ctx)
	for i := range p.Actions {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		if a := &p.Actions[i]; a.Effect != nil {
			t.addAction(a)
		}
	}
	t.start = t.newStart(p.Init)
	return t, nil
}

// literal returns the atom that e affirms or denies, or untracked.
func (t *task) literal(e *domain.Expr) (a atom, positive bool) {
	positive = e.Op() != domain.OpNot
	if !positive {
		e = e.Args()[0]
	}
	if e.Op() != domain.OpVar || e.Var().IsInput() {
		return untracked, positive
	}
	return t.atomOf[e.Var().Index()], positive
}

func (t *task) addAction(a *domain.Action) {
	b := clauseBuilder{task: t}
	b.open(nil, a.Condition(), a.Effect)
	for _, c := range b.clauses { // parents come first
		if c.parent != nil {
			c.clears = append(c.clears, c.parent.clears...)
		}
		if len(c.needs) == 0 {
			c.needs = []atom{truth}
		}
		for _, deleted := range c.deletes {
			t.deleters[deleted] = append(t.deleters[deleted], c)
		}
	}
	t.actions = append(t.actions, slices.DeleteFunc(b.clauses, func(c *clause) bool { return len(c.adds) == 0 }))
}

type clauseBuilder struct {
	*task
	clauses []*clause
}

// open makes the clause of some effects that happen under a condition.
func (b *clauseBuilder) open(parent *clause, condition *domain.Expr, effects ...*domain.Effect) *clause {
	c := &clause{parent: parent}
	if parent != nil {
		c.needs, c.denies = slices.Clip(parent.needs), slices.Clip(parent.denies)
	}
	b.clauses = append(b.clauses, c)
	for _, e := range condition.Conjuncts() {
		if a, positive := b.literal(e); a != untracked && positive {
			c.needs = append(c.needs, a)
		} else if a != untracked {
			c.denies = append(c.denies, a)
		}
	}
	b.fill(c, effects)
	return c
}

func (b *clauseBuilder) fill(c *clause, effects []*domain.Effect) {
	for _, e := range effects {
		switch e.Kind {
		case domain.EffectAll:
			b.fill(c, e.Parts)
		case domain.EffectWhen:
			b.open(c, e.Expr, e.Parts...)
		case domain.EffectOneOf:
			b.choose(c, e.Parts)
		case domain.EffectAssign:
			b.assign(c, e)
		}
	}
}

func (b *clauseBuilder) choose(c *clause, effects []*domain.Effect) {
	outcomes := make([]*clause, len(effects))
	for i, e := range effects {
		outcomes[i] = b.open(c, domain.True(), e)
		outcomes[i].choice = len(c.choices) + 1
	}
	c.choices = append(c.choices, outcomes)
	for _, a := range outcomes[0].clears {
		if !slices.ContainsFunc(outcomes, func(o *clause) bool { return !slices.Contains(o.clears, a) }) {
			c.clears = append(c.clears, a)
		}
	}
}

// assign reads an assignment as a delete and an add under its value, since adding wins.
func (b *clauseBuilder) assign(c *clause, e *domain.Effect) {
	switch a := b.atomOf[e.Fluent.Index()]; {
	case a == untracked:
	case e.Expr.IsTrue():
		c.adds = append(c.adds, a)
	default:
		c.deletes, c.clears = append(c.deletes, a), append(c.clears, a)
		if !e.Expr.IsFalse() {
			b.open(c, e.Expr).adds = []atom{a}
		}
	}
}

// excludes reports whether two clauses of one action never happen together.
func (c *clause) excludes(other *clause) bool {
	for ours := c; ours.parent != nil; ours = ours.parent {
		for theirs := other; ours.choice != 0 && theirs != nil; theirs = theirs.parent {
			if ours != theirs && ours.parent == theirs.parent && ours.choice == theirs.choice {
				return true
			}
		}
	}
	return slices.ContainsFunc(other.denies, func(a atom) bool { return slices.Contains(c.needs, a) })
}

// surelyAdds reports whether c, or else every outcome of one of its choices, adds a member of a set.
func (c *clause) surelyAdds(members set) bool {
	return slices.ContainsFunc(c.adds, members.has) || slices.ContainsFunc(c.choices, func(outcomes []*clause) bool {
		return !slices.ContainsFunc(outcomes, func(o *clause) bool { return !o.surelyAdds(members) })
	})
}
