package extract

import (
	"context"
	"iter"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// FromMoves returns a policy that offers exactly some moves, given by action, in
// the states that matter. A state may have several.
func FromMoves(ctx context.Context, s *encode.System, matters bdd.BDD, moves []bdd.BDD, header rules.Header, form Form) (*rules.Policy, error) {
	t := &table{System: s, matters: matters, moves: moves}
	return run(ctx, s, func() *rules.Policy { return t.exactly(header, form) })
}

// FromListing is [FromMoves] for a list of the states that matter, each with its moves.
func FromListing(ctx context.Context, s *encode.System, listing iter.Seq2[domain.State, []domain.Move], header rules.Header, form Form) (*rules.Policy, error) {
	return run(ctx, s, func() *rules.Policy {
		b := batch{table: newTable(s), byAction: map[int][]bdd.BDD{}}
		for state, moves := range listing {
			b.add(state, moves)
		}
		b.flush()
		return b.exactly(header, form)
	})
}

// exactly returns the policy of a table in which a state may have several moves.
func (t *table) exactly(header rules.Header, form Form) *rules.Policy {
	served := t.Manager.False()
	for _, moves := range t.moves {
		one := moves.Diff(served)
		for _, v := range t.Problem.Inputs {
			one = t.LeastValue(one, v)
		}
		if t.several = !one.Equal(moves); t.several {
			break
		}
		served = served.Or(moves.Exists(t.InputBits))
	}
	return t.policy(header, form)
}

// menus learns a decision list as rules does, but each rule offers all the moves
// of its example, and generalises only to states that have the very same.
func (t *table) menus(most int) ([]rules.Rule, bool) {
	var list []rules.Rule
	open := t.matters
	for action, moves := range t.moves {
		for unserved := moves.And(open); !unserved.IsFalse(); unserved = unserved.And(open) {
			if len(list) == most {
				return nil, false
			}
			example, _ := unserved.Pick()
			state, alike := t.State(t.DecodeState(example)), open
			var menu []rules.Choice
			for other, moves := range t.moves {
				inputs := moves.Cofactor(state)
				alike, menu = alike.Diff(moves.Xor(inputs).Exists(t.InputBits)), append(menu, t.choices(other, inputs)...)
			}
			condition := t.generalise(example, action, alike, open.Diff(alike))
			list, open = append(list, rules.When(condition, menu...)), open.Diff(t.Compile(condition))
		}
	}
	return list, true
}

// choices covers a set of inputs of an action.
func (t *table) choices(action int, inputs bdd.BDD) []rules.Choice {
	var choices []rules.Choice
	for rest := inputs; !rest.IsFalse(); {
		example, _ := rest.Pick()
		values := t.DecodeInputs(example)
		settings, covered := t.settings(values, t.Manager.True(), inputs)
		choices, rest = append(choices, rules.Choice{Action: action, Settings: settings}), rest.Diff(covered)
	}
	return choices
}
