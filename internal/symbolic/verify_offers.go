package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// Offers returns, by action, the states and inputs with which a policy offers it,
// and those of some states in which it makes a choice that has no possible move.
func Offers(s *encode.System, p *rules.Policy, states bdd.BDD) (moves []bdd.BDD, impossible bdd.BDD) {
	x := &execution{System: s, policy: p}
	x.compile()
	impossible = s.Manager.False()
	for range s.Problem.Actions {
		moves = append(moves, s.Manager.False())
	}
	for _, o := range x.offers {
		if impossible = impossible.Or(x.impossible(o.Choice, o.states.And(states))); o.Action != rules.Missing {
			moves[o.Action] = moves[o.Action].Or(o.states.And(x.includes(o.Choice)))
		}
	}
	return moves, impossible
}
