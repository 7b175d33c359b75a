package learn

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

type learner[S Set[S]] struct {
	Table[S]
	problem *domain.Problem
	brief   bool // give up on a long list
}

// decisionList takes the actions in the order in which they were preferred, so that
// preference costs no literals.
func (l *learner[S]) decisionList(ctx context.Context) (list []rules.Rule, err error) {
	err = l.Run(ctx, func() error {
		actions, choose, most := l.Actions(), l.oneMove, tuning.MaxRules
		switch {
		case l.HasSeveral():
			choose, most = l.allMoves, tuning.MaxRulesOfSeveralMoves
		case l.brief && len(actions) > most:
			return schedule.ErrGaveUp
		}
		open := l.Matters()
		for _, action := range actions {
			for unserved := l.Served(action).And(open); !unserved.IsFalse(); unserved = unserved.And(open) {
				if l.brief && len(list) == most {
					return schedule.ErrGaveUp
				}
				state, inputs, _ := l.Example(unserved, action, nil)
				rule, matched := choose(state, domain.Move{Action: action, Inputs: inputs}, open)
				list, open = append(list, rule), open.Diff(matched)
			}
		}
		return nil
	})
	return list, err
}

// oneMove returns a rule that offers the move of an example, and the open states that it matches.
func (l *learner[S]) oneMove(state domain.State, m domain.Move, open S) (rules.Rule, S) {
	right := l.Offering(open, rules.Exactly(&l.problem.Domain, m))
	condition := l.generalise(state, m.Action, right, open.Diff(right))
	matched := l.Where(open, condition)
	return rules.When(condition, l.loosened(m, matched)), matched
}

// allMoves is oneMove for all the moves of the example. The rule matches only states that have the very same.
func (l *learner[S]) allMoves(state domain.State, first domain.Move, open S) (rules.Rule, S) {
	var choices []rules.Choice
	only := l.Only(state)
	for _, action := range l.Actions() {
		for start := len(choices); ; {
			_, inputs, ok := l.Example(only, action, choices[start:])
			if !ok {
				break
			}
			choices = append(choices, l.loosened(domain.Move{Action: action, Inputs: inputs}, only))
		}
	}
	alike := l.Alike(open, state)
	condition := l.generalise(state, first.Action, alike, open.Diff(alike))
	return rules.When(condition, choices...), l.Where(open, condition)
}

// loosened returns the choice of a move, without the inputs whose every value is right in some states.
func (l *learner[S]) loosened(m domain.Move, states S) rules.Choice {
	c := rules.Exactly(&l.problem.Domain, m)
	for _, setting := range c.Settings {
		looser := c
		looser.Settings = slices.DeleteFunc(slices.Clone(c.Settings), func(s rules.Setting) bool { return s == setting })
		if !setting.Input.Act && states.Diff(l.Offering(states, looser)).IsFalse() {
			c = looser
		}
	}
	return c
}

// generalise returns a condition that the example meets, with as many of the wanted
// states as it can and no wrong one. It keeps the literals of the precondition,
// which make a rule easy to read and harmless in states that nobody planned for.
func (l *learner[S]) generalise(example domain.State, action int, wanted, wrong S) *domain.Expr {
	var parts []*domain.Expr
	literals, _ := rules.Literals(l.problem.Actions[action].Condition())
	for _, literal := range literals {
		if !literal.Var.IsInput() {
			parts = append(parts, l.literal(literal.Var, literal.Value))
		}
	}
	wanted, wrong = l.Where(wanted, domain.And(parts...)), l.Where(wrong, domain.And(parts...))
	readings := l.separating(wrong, l.readings(example))
	for i, r := range readings {
		part := l.widen(r, l.Assuming(wanted, readings[i+1:]), l.Assuming(wrong, readings[i+1:]))
		parts, wanted, wrong = append(parts, part), l.Where(wanted, part), l.Where(wrong, part)
	}
	return domain.And(parts...)
}

// readings lists the features of a state, with what is true before what is false.
func (l *learner[S]) readings(state domain.State) []Reading {
	var positive, negative []Reading
	features := l.Features()
	for i := range features {
		if r := features[i].read(state); r.isNegative() {
			negative = append(negative, r)
		} else {
			positive = append(positive, r)
		}
	}
	return append(positive, negative...)
}

func (f *Feature) read(state domain.State) Reading {
	if f.Var != nil {
		code, _ := f.Var.Code(state[f.Var.Index()])
		return Reading{f, code}
	}
	holding := slices.IndexFunc(f.Atoms, func(atom *domain.Var) bool { return atom != nil && state[atom.Index()] != 0 })
	return Reading{f, uint64(max(holding, 0))}
}

// isNegative reports whether a reading only says that atoms are false.
func (r Reading) isNegative() bool {
	if r.Var == nil {
		return r.Atoms[r.Code] == nil
	}
	return r.Var.Type.Kind == domain.Bool && r.Code == 0
}

// separating returns a minimal subset, with a preference for the first, of some
// readings that together exclude the wrong states. It is Junker's QuickXplain.
func (l *learner[S]) separating(wrong S, readings []Reading) []Reading {
	if wrong.IsFalse() {
		return nil
	}
	if len(readings) <= 1 {
		return readings
	}
	first, second := readings[:len(readings)/2], readings[len(readings)/2:]
	late := l.separating(l.Assuming(wrong, first), second)
	return slices.Concat(l.separating(l.Assuming(wrong, late), first), late)
}
