package simulate

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// Reacting returns the agent of a reactive policy. The Rest of its intent is a stage of the automaton.
func Reacting(c *reactive.Controller, automaton reactive.Automaton) Agent {
	return &reactor{c, automaton}
}

type reactor struct {
	*reactive.Controller
	automaton reactive.Automaton
}

func (r *reactor) Assumes() *domain.Expr { return r.Admitted }

func (r *reactor) Enter(from, to domain.State) domain.State { return r.Policy.Enter(from, to) }

func (r *reactor) Offers(at *Position) ([]Offer, Ending) {
	var offers []Offer
	for _, t := range r.automaton[at.Option.Intent.Rest] {
		if t.When.Holds(at.State) {
			offers = append(offers, r.offer(t))
		}
	}
	switch {
	case offers != nil:
		return offers, ""
	case r.Policy.Problem.Goal.Holds(at.State):
		return nil, AtGoal
	case r.Aiming.Holds(at.State):
		return nil, NoPlan
	}
	return nil, NoRule
}

func (r *reactor) offer(t reactive.Transition) Offer {
	if t.Action == reactive.Wait {
		return Offer{Fault: Idle}
	}
	o := Offer{Intent: Intent{Rest: t.Next}, Fault: Impossible}
	if t.Target != reactive.NoTarget {
		o.Intent.Target = r.Policy.Targets[t.Target].Name
	}
	guards := r.Actions[t.Action].Guards
	for _, action := range slices.Sorted(maps.Keys(guards)) {
		o.Moves = append(o.Moves, Moves{action, guards[action]})
	}
	return o
}
