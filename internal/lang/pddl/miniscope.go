package pddl

import "slices"

// This file moves quantifiers inwards, as far as they go. Grounding multiplies out the
// variables of nested quantifiers, so ∃x y. p(x) ∧ q(y) has n² cases where
// (∃x. p(x)) ∧ (∃y. q(y)) has 2n. It runs after names are resolved, when no variable hides another.

// miniscope rewrites every condition of a task.
func (t *task) miniscope() {
	for _, a := range t.actions {
		a.precondition.miniscope()
		a.effect.miniscope()
	}
	for _, x := range t.axioms {
		x.body.miniscope()
	}
	for _, c := range t.constraints {
		for _, operand := range c.operands {
			operand.miniscope()
		}
	}
	if t.goal != nil {
		t.goal.miniscope()
	}
}

func (e *effect) miniscope() {
	if e.when != nil {
		e.when.miniscope()
	}
	for _, part := range e.parts {
		part.miniscope()
	}
}

func (c *condition) miniscope() {
	for _, part := range c.parts {
		part.miniscope()
	}
	if c.op == isExists || c.op == isForall {
		*c = *quantify(c.op, c.variables, c.parts[0])
	}
}

// quantify returns a condition that is equivalent to a quantifier over a body. The comments
// speak of exists; forall is its dual.
func quantify(quantifier connective, variables []variable, body *condition) *condition {
	and, or := either(isAnd, isOr, quantifier == isForall), either(isOr, isAnd, quantifier == isForall)
	if body.op == quantifier {
		variables, body = slices.Concat(variables, body.variables), body.parts[0]
	}
	// It distributes over a disjunction, which pays if an operand then needs fewer variables.
	if operands := body.flatten(or); len(operands) > 1 && len(variables) > 1 &&
		slices.ContainsFunc(operands, func(c *condition) bool { return len(independent(variables, c.flatten(and))) > 1 }) {
		distributed := &condition{op: or}
		for _, operand := range operands {
			distributed.parts = append(distributed.parts, quantify(quantifier, variables, operand))
		}
		return distributed
	}
	groups := independent(variables, body.flatten(and))
	if len(groups) == 1 && len(variables) > 0 {
		return &condition{op: quantifier, scope: scope{variables: variables}, parts: []*condition{body}}
	}
	split := &condition{op: and}
	for _, g := range groups {
		part := &condition{op: and, parts: g.operands}
		if len(g.operands) == 1 {
			part = g.operands[0]
		}
		if len(g.variables) > 0 {
			part = quantify(quantifier, g.variables, part)
		}
		split.parts = append(split.parts, part)
	}
	return split
}

// A group holds some operands, and all the quantified variables that they mention.
type group struct {
	variables []variable
	operands  []*condition
}

// independent divides operands into the most groups that share no variable. A variable that
// none mentions is a group too, since its sort may be empty.
func independent(variables []variable, operands []*condition) []group {
	var groups []group
	for _, v := range variables {
		groups = append(groups, group{variables: []variable{v}})
	}
	for _, operand := range operands {
		mentioned := make(map[int]bool)
		operand.eachLiteral(func(l *condition) {
			for _, t := range l.terms {
				if t.isVariable() {
					mentioned[t.slot()] = true
				}
			}
		})
		var joined group
		groups = slices.DeleteFunc(groups, func(g group) bool {
			shares := slices.ContainsFunc(g.variables, func(v variable) bool { return mentioned[v.slot] })
			if shares {
				joined = group{append(joined.variables, g.variables...), append(joined.operands, g.operands...)}
			}
			return shares
		})
		joined.operands = append(joined.operands, operand)
		groups = append(groups, joined)
	}
	return groups
}
