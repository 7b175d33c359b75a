package plan

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A belief is the set of states that a sequence of moves may lead to.
type belief struct {
	states bdd.BDD
	before *belief
	move   domain.Move
}

func (b *belief) moves() []domain.Move {
	if b.before == nil {
		return []domain.Move{}
	}
	return append(b.before.moves(), b.move)
}

// Conformant returns a shortest conformant plan of at most maxSteps moves, or nil if there is none.
func Conformant(s *relation.System, maxSteps int) []domain.Move {
	if last := searchBeliefs(s, maxSteps); last != nil {
		return last.moves()
	}
	return nil
}

// An option is an action of the agent, with the moves of it that have a successor.
type option struct {
	action   int
	relation *relation.Relation
	possible bdd.BDD
}

func searchBeliefs(s *relation.System, maxSteps int) *belief {
	goal, layer := s.Compile(s.Problem.Goal), []*belief{{states: s.Initial()}}
	switch {
	case s.Initial().IsFalse():
		return nil
	case s.Initial().SubsetOf(goal):
		return layer[0]
	}
	var options []option
	for i, a := range s.Problem.Actions {
		if a.Owner == domain.Agent {
			r := s.Actions(i)
			options = append(options, option{i, r, r.MovesInto(s.Legal())})
		}
	}
	seen := map[bdd.ID]bdd.BDD{s.Initial().ID(): s.Initial()}
	for steps := 1; steps <= maxSteps && len(layer) > 0; steps++ {
		s.Report("conformant planning", steps)
		var next []*belief
		for _, b := range layer {
			for _, o := range options {
				for _, child := range successors(s, b, o) {
					if child.states.SubsetOf(goal) {
						return child
					}
					if _, ok := seen[child.states.ID()]; !ok {
						seen[child.states.ID()], next = child.states, append(next, child)
					}
				}
			}
		}
		layer = next
	}
	return nil
}

// successors returns the distinct beliefs after the moves of an option that every
// state of b allows. All the inputs that lead to one belief are settled at once.
func successors(s *relation.System, b *belief, o option) (all []*belief) {
	open := b.states.AndExists(o.possible.Not(), s.StateBits).Not()
	if open.IsFalse() {
		return nil
	}
	outcomes := s.Manager.False() // over inputs and next states
	if s.InputBits.Len() > 0 {
		outcomes = o.relation.Transitions(b.states.And(open)).Exists(s.StateBits)
	}
	for !open.IsFalse() {
		assignment, _ := open.Pick()
		move := domain.Move{Action: o.action, Inputs: s.DecodeInputs(assignment)}
		inputs := s.Inputs(move.Inputs)
		all = append(all, &belief{states: o.relation.Image(b.states.And(inputs)), before: b, move: move})
		open = open.And(outcomes.Xor(outcomes.Cofactor(inputs)).Exists(s.NextBits))
	}
	return all
}
