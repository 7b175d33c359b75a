package pddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
)

// This file compiles the untimed hard constraints of PDDL3 away. Each is a small automaton
// that reads the states of a run. Its memory is a fluent or two that sum up the states before
// the present one, so every action updates them by the same conditional effects, and nothing
// is regressed. A state in which a constraint is broken for good has no action and is no
// goal; a state in which one is still owed is no goal.

// A constraint applies a modal operator to conditions, for each binding of its variables.
type constraint struct {
	modality string
	scopes   []scope // of the foralls around it, the outermost first
	operands []*condition
}

// modalities gives the number of conditions that each operator takes.
var modalities = map[string]int{
	"always": 1, "sometime": 1, "at end": 1, "at-most-once": 1, "sometime-after": 2, "sometime-before": 2,
}

func (p *parser) parseConstraints(f form) {
	p.need(":constraints", f.brief())
	for _, item := range f.items[1:] {
		p.constraint(item, nil)
	}
}

// modality returns what may be the operator of a constraint, and its operands.
func (f form) modality() (string, []form) {
	switch {
	case len(f.items) == 0:
		return "", nil
	case f.head() == "at" && len(f.items) > 1 && f.items[1].word == "end":
		return "at end", f.items[2:]
	}
	return f.head(), f.items[1:]
}

func (p *parser) constraint(f form, scopes []scope) {
	switch head, operands := f.modality(); {
	case head == "and", f.isList() && len(f.items) == 0:
		for _, operand := range operands {
			p.constraint(operand, scopes)
		}
	case head == "forall":
		if p.arity(f, 2, "(?x …) CONSTRAINT") {
			p.constraint(operands[1], append(slices.Clip(scopes), p.variables(operands[0])))
		}
	case head == "preference":
		p.ignorePreference(f)
	case p.refuse(head, f.brief()):
	case modalities[head] == 0:
		p.log.Errorf(f.brief(), "expected a constraint: always, sometime, at end, at-most-once, sometime-after or sometime-before, perhaps under and or forall")
	case modalities[head] != len(operands):
		p.log.Errorf(f.brief(), "expected (%s%s)", head, strings.Repeat(" CONDITION", modalities[head]))
	default:
		p.constraints = append(p.constraints, &constraint{head, slices.Clone(scopes), p.conditions(operands, false)})
	}
}

// constraint resolves c within its scopes from the given one on.
func (r *resolver) constraint(c *constraint, depth int) {
	if depth < len(c.scopes) {
		r.within(&c.scopes[depth], func() { r.constraint(c, depth+1) })
		return
	}
	for _, operand := range c.operands {
		r.condition(operand)
	}
}

// A monitor is the product of the automata of all constraints.
type monitor struct {
	start   []*domain.Expr   // nothing is remembered yet
	updates []*domain.Effect // of the memory, by the state that an action leaves
	intact  []*domain.Expr   // the present state breaks no constraint
	settled []*domain.Expr   // the run may end in it
}

// constrain applies the constraints to the actions, and keeps what they ask of the ends of a run.
func (g *grounder) constrain() {
	if len(g.constraints) == 0 {
		return
	}
	var m monitor
	for i, c := range g.constraints {
		var variables []variable
		for _, s := range c.scopes {
			variables = append(variables, s.variables...)
		}
		bindings, _ := newQuery(variables, nil, true)
		memory := g.memory(&m, i+1, variables)
		g.each(bindings, anyAtom, func() bool {
			first := g.condition(c.operands[0])
			m.watch(c.modality, first, g.condition(c.operands[len(c.operands)-1]), memory)
			return true
		})
	}
	intact, update := domain.And(m.intact...), domain.All(m.updates...)
	for i := range g.problem.Actions {
		a := &g.problem.Actions[i]
		a.Pre = domain.And(a.Pre, intact)
		if len(m.updates) > 0 && g.alive() {
			a.Effect = domain.All(a.Effect, update)
		}
	}
	g.ends = &lang.Constraints{Init: domain.And(m.start...), Goal: domain.And(intact, domain.And(m.settled...))}
}

// A memory declares a fluent for the instance at hand of a constraint. It is false at the start.
type memory func(role string) *domain.Var

// memory names the fluents of a constraint by their role and its number. Stored policies use these names.
func (g *grounder) memory(m *monitor, number int, variables []variable) memory {
	names := make(map[string]string) // by role
	return func(role string) *domain.Var {
		if names[role] == "" {
			names[role] = g.unusedName(fmt.Sprint(role, "_", number))
			g.problem.Predicates = append(g.problem.Predicates, schemaOf(names[role], variables))
		}
		objects := make([]object, len(variables))
		for i, v := range variables {
			objects[i] = g.binding[v.slot]
		}
		v := g.problem.AddFluent(domain.Var{Name: names[role], Args: g.spell(objects)})
		m.start = append(m.start, domain.Not(v.Expr()))
		return v
	}
}

// unusedName lengthens a name until nothing in the task has it.
func (t *task) unusedName(text string) string {
	for slices.Contains(t.objectNames, text) ||
		slices.ContainsFunc(t.relations, func(p *predicate) bool { return p.name == text }) ||
		slices.ContainsFunc(t.actions, func(a *action) bool { return a.text == text }) {
		text += "_"
	}
	return text
}

// watch adds the automaton of a ground constraint on p, or on p and q.
func (m *monitor) watch(modality string, p, q *domain.Expr, remember memory) {
	switch {
	case modality == "always":
		m.intact = append(m.intact, p)
	case modality == "at end", modality == "sometime" && p.Op() == domain.OpConst:
		m.settled = append(m.settled, p)
	case p.IsFalse(): // the others then hold of every run
	case modality == "sometime":
		seen := m.latch(remember("seen"), p)
		m.settled = append(m.settled, domain.Or(seen, p))
	case modality == "sometime-before":
		seen := m.latch(remember("seen"), q)
		m.intact = append(m.intact, domain.Implies(p, seen))
	case modality == "at-most-once":
		seen := m.latch(remember("seen"), p)
		over := m.latch(remember("over"), domain.And(seen, domain.Not(p)))
		m.intact = append(m.intact, domain.Implies(over, domain.Not(p)))
	case modality == "sometime-after":
		v := remember("owed")
		owed := m.latch(v, domain.And(p, domain.Not(q)))
		m.updates = append(m.updates, domain.When(q, domain.Assign(v, domain.False())))
		m.settled = append(m.settled, domain.Implies(domain.Or(owed, p), q))
	}
}

// latch makes v true after each state that satisfies a condition, and returns its value.
func (m *monitor) latch(v *domain.Var, condition *domain.Expr) *domain.Expr {
	m.updates = append(m.updates, domain.When(condition, domain.Assign(v, domain.True())))
	return v.Expr()
}
