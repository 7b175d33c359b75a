package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A guarded effect is an assignment or a choice, with the condition under which it happens.
type guarded struct {
	*domain.Effect
	guard bdd.BDD
}

// flatten appends the outermost assignments and choices of e.
func (c *Compiler) flatten(effects []guarded, e *domain.Effect, guard bdd.BDD) []guarded {
	switch e.Kind {
	case domain.EffectAssign, domain.EffectOneOf:
		return append(effects, guarded{e, guard})
	case domain.EffectWhen:
		guard = guard.And(c.Compile(e.Expr))
		if guard.IsFalse() {
			return effects
		}
	}
	for _, part := range e.Parts {
		effects = c.flatten(effects, part, guard)
	}
	return effects
}

// outcomes returns conjuncts that together give the next values that some
// effects may leave in a set of fields. Only choices that assign a common field
// are multiplied out.
func (c *Compiler) outcomes(effects []guarded, fields []*Field) []bdd.BDD {
	var conjuncts []bdd.BDD
	for _, group := range c.independent(effects, fields) {
		if table, ok := c.table(group); ok {
			conjuncts = append(conjuncts, table)
			continue
		}
		i := slices.IndexFunc(group.effects, func(e guarded) bool { return e.Kind == domain.EffectOneOf })
		if i < 0 {
			conjuncts = append(conjuncts, c.update(group.fields[0], group.effects))
			continue
		}
		choice := group.effects[i]
		rest := slices.Clip(slices.Delete(group.effects, i, i+1))
		cases := make([]bdd.BDD, len(choice.Parts))
		for j, outcome := range choice.Parts {
			cases[j] = c.s.Manager.AndAll(c.outcomes(c.flatten(rest, outcome, choice.guard), group.fields)...)
		}
		conjuncts = append(conjuncts, c.s.Manager.OrAll(cases...))
	}
	return conjuncts
}

// table returns the outcomes of many effects on one field, if no two can happen together.
// That is how a list of transitions looks, and row by row it takes linear time.
func (c *Compiler) table(group effectGroup) (bdd.BDD, bool) {
	if len(group.fields) > 1 || len(group.effects) < tuning.TableRows {
		return bdd.BDD{}, false
	}
	m := c.s.Manager
	covered, ok := disjointUnion(group.effects)
	if !ok {
		return bdd.BDD{}, false
	}
	rows := make([]bdd.BDD, len(group.effects))
	for i, e := range group.effects {
		rows[i] = e.guard.And(m.AndAll(c.outcomes([]guarded{{e.Effect, m.True()}}, group.fields)...))
	}
	return m.OrAll(rows...).Or(c.s.unchanged(group.fields[0]).Diff(covered)), true
}

// disjointUnion returns that of the guards of some effects, unless two meet.
func disjointUnion(effects []guarded) (bdd.BDD, bool) {
	if len(effects) == 1 {
		return effects[0].guard, true
	}
	left, ok := disjointUnion(effects[:len(effects)/2])
	if !ok {
		return left, false
	}
	right, ok := disjointUnion(effects[len(effects)/2:])
	if !ok || left.Intersects(right) {
		return right, false
	}
	return left.Or(right), true
}

// An effectGroup is a set of fields with all the effects that bear on them.
type effectGroup struct {
	fields  []*Field
	effects []guarded
}

// independent splits a set of fields so that no choice bears on two of the groups.
func (c *Compiler) independent(effects []guarded, fields []*Field) []effectGroup {
	place := func(e *domain.Effect) (int, bool) {
		return slices.BinarySearchFunc(fields, c.s.FieldOf(e.Fluent), byRank)
	}
	// Once an atom is surely added, no choice has a say in its field.
	settled := make([]bool, len(fields))
	for _, e := range effects {
		if e.Kind == domain.EffectAssign && e.Expr.IsTrue() && e.guard.IsTrue() {
			if i, ok := place(e.Effect); ok {
				settled[i] = true
			}
		}
	}
	leader := make([]int, len(fields))
	for i := range leader {
		leader[i] = i
	}
	find := func(i int) int {
		for ; leader[i] != i; i = leader[i] {
			leader[i] = leader[leader[i]]
		}
		return i
	}
	home := slices.Repeat([]int{-1}, len(effects))
	for j, e := range effects {
		e.Walk(func(inner *domain.Effect) {
			if inner.Kind != domain.EffectAssign {
				return
			}
			if i, ok := place(inner); ok && (inner == e.Effect || !settled[i]) {
				if home[j] >= 0 {
					leader[find(i)] = find(home[j])
				}
				home[j] = i
			}
		})
	}
	groups := make([]effectGroup, len(fields))
	for i, f := range fields {
		groups[find(i)].fields = append(groups[find(i)].fields, f)
	}
	for j, i := range home {
		if i >= 0 {
			groups[find(i)].effects = append(groups[find(i)].effects, effects[j])
		}
	}
	return slices.DeleteFunc(groups, func(g effectGroup) bool { return g.fields == nil })
}

// update returns the next value of a field after assignments to it, of which the greatest wins.
func (c *Compiler) update(f *Field, assignments []guarded) bdd.BDD {
	switch {
	case len(assignments) == 0:
		return c.s.unchanged(f)
	case f.Var == nil:
		return c.updateGroup(f, assignments)
	case len(assignments) == 1:
		return assignments[0].guard.Ite(c.Equal(f.Var.Next(), assignments[0].Expr), c.s.unchanged(f))
	}
	assigned := c.s.Manager.False()
	if f.Var.Type.Kind == domain.Bool {
		added := assigned
		for _, a := range assignments {
			assigned, added = assigned.Or(a.guard), added.Or(a.guard.And(c.Compile(a.Expr)))
		}
		return assigned.Ite(c.Compile(f.Var.Next()).Iff(added), c.s.unchanged(f))
	}
	greatest := c.Number(f.Var.Expr())
	for _, a := range assignments {
		value := c.Number(a.Expr)
		greatest = bitblast.Choose(a.guard.And(assigned.Implies(greatest.Less(value))), value, greatest)
		assigned = assigned.Or(a.guard)
	}
	return c.Number(f.Var.Next()).Equal(greatest)
}

// updateGroup relies on the mutex: an atom that is added is the only one true afterwards.
func (c *Compiler) updateGroup(f *Field, assignments []guarded) bdd.BDD {
	s := c.s
	for _, a := range assignments {
		if a.Expr.IsTrue() && a.guard.IsTrue() {
			return c.Compile(a.Fluent.Next())
		}
	}
	emptied, none := s.Manager.False(), s.Manager.False()
	if f.Atoms[0] == nil {
		none = s.HasCode(f.Next, 0)
	}
	for _, a := range assignments {
		emptied = emptied.Or(a.guard.And(c.Compile(a.Fluent.Expr())))
	}
	next := emptied.Ite(none, s.unchanged(f))
	for _, a := range assignments {
		next = a.guard.And(c.Compile(a.Expr)).Ite(c.Compile(a.Fluent.Next()), next)
	}
	return next
}
