package simulate

import (
	"sync"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// An Agent follows a policy.
type Agent interface {
	// Assumes returns a condition on the initial states from which it starts.
	Assumes() *domain.Expr

	// Enter appends its memory to a state of the model that follows another, or nil.
	Enter(from, to domain.State) domain.State

	// Offers returns what it may do next. If that is nothing, the ending says why.
	Offers(at *Position) ([]Offer, Ending)
}

// An Offer is a set of moves, of which the agent takes any that is possible. The policy is at fault if none is.
type Offer struct {
	Moves  []Moves
	Intent Intent
	Fault  Ending // what the fault is called
}

// Moves are those of an action that satisfy a condition on the state and the inputs.
type Moves struct {
	Action int
	Guard  *domain.Expr
}

// Following returns the agent of a policy of rules or a diagram. It is asked in the states that
// do not satisfy done, and may offer nothing in those that satisfy mayRest.
func Following(p *rules.Policy, done, mayRest *domain.Expr) Agent {
	return &follower{policy: p, done: done, mayRest: mayRest, guards: sync.OnceValue(p.Offers)}
}

type follower struct {
	policy        *rules.Policy
	done, mayRest *domain.Expr
	guards        func() []*domain.Expr
}

func (*follower) Assumes() *domain.Expr { return domain.True() }

func (*follower) Enter(_, to domain.State) domain.State { return to }

func (f *follower) Offers(at *Position) ([]Offer, Ending) {
	if f.done.Holds(at.State) {
		return nil, AtGoal
	}
	var offers []Offer
	for _, c := range f.policy.Decide(at.State).Choices {
		offers = append(offers, Offer{Moves: f.moves(c.Action), Fault: Impossible})
	}
	switch {
	case offers != nil:
		return offers, ""
	case f.mayRest.Holds(at.State):
		return nil, AtGoal
	}
	return nil, NoRule
}

func (f *follower) moves(action int) []Moves {
	switch {
	case action == rules.Missing:
		return nil
	case len(f.policy.Problem.Inputs) == 0:
		return []Moves{{action, domain.True()}}
	}
	return []Moves{{action, f.guards()[action]}}
}
