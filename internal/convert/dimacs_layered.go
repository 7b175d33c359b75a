package convert

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// maxSize bounds the states, moves and transitions of a layered encoding, times its layers.
const maxSize = 10_000_000

// layers builds the encodings in which an atom says that the goal is more than so many steps away.
type layers struct {
	theory
	sys    *listing
	kind   backend.Kind
	last   atom   // the greatest number of steps
	states []atom // for 0 steps; the atom for i steps is i further on
}

// layeredDIMACS returns a theory that is satisfiable exactly if some policy wins:
// Weak, Strong or S-Cyclic of the planning paper, or sat' of the one on maintenance.
func layeredDIMACS(ctx context.Context, p *domain.Problem, q backend.Question) (string, error) {
	sys, err := list(ctx, p)
	if err != nil {
		return "", err
	}
	last := sys.lastLayer(q)
	if size(sys) > maxSize/(last+1) {
		return "", limit.Exceeded("states, moves and transitions in all the layers of the encoding", maxSize)
	}
	l := &layers{sys: sys, kind: q.Kind, last: atom(last)}
	l.commentf("satisfiable exactly if a policy of the kind %s exists; the layers run from 0 to %d", q.Kind, last)
	l.commentf("far(S,I): from S the goal is not within I steps; far(S,A,I): not if A is done first")
	l.describeStates(sys)
	for _, s := range sys.States {
		l.states = append(l.states, l.chain(s.Name, 0))
	}
	if err := limit.Each(ctx, len(sys.States), l.addState); err != nil {
		return "", err
	}
	return l.text(), nil
}

func size(sys *listing) int {
	n := len(sys.States)
	for _, s := range sys.States {
		for _, m := range s.Moves {
			n += 1 + len(m.Successors)
		}
	}
	return n
}

// chain declares an atom for each number of steps from first up, each implying
// the one before. Adding a number of steps to the result gives its atom.
func (l *layers) chain(subject string, first atom) atom {
	base := atom(l.atoms) + 1 - first
	for i := first; i <= l.last; i++ {
		if a := l.declare(fmt.Sprintf("far(%s,%d)", subject, i)); i > first {
			l.rule(a-1, a)
		}
	}
	return base
}

func (l *layers) addState(index int) {
	s, far := &l.sys.States[index], l.states[index]
	if index < l.sys.Initial {
		l.rule(falsum, far+l.last)
	}
	if l.kind == backend.Maintain {
		for _, m := range s.MovesOf(domain.Environment) {
			for _, to := range m.Successors {
				l.rule(far+l.last, l.states[to]+l.last)
			}
		}
	}
	if s.Goal {
		return
	}
	l.rule(far)
	var moves []atom
	for _, m := range s.MovesOf(domain.Agent) {
		moves = append(moves, l.addMove(s, m))
	}
	for i := atom(1); i <= l.last; i++ {
		l.rule(far+i, at(moves, i)...)
	}
}

func (l *layers) addMove(s *listedState, m listedMove) atom {
	far := l.chain(s.Name+","+m.Name, 1)
	successors := pick(l.states, m.Successors)
	for i := atom(1); i <= l.last; i++ {
		if l.kind == backend.Weak || l.kind == backend.StrongCyclic {
			l.rule(far+i, at(successors, i-1)...)
			continue
		}
		for _, to := range successors {
			l.rule(far+i, to+i-1)
		}
	}
	if l.kind == backend.StrongCyclic && l.last > 0 {
		for _, to := range successors {
			l.rule(far+l.last, to+l.last)
		}
	}
	return far
}

// at returns the atom of each chain for a number of steps.
func at(chains []atom, steps atom) []atom {
	atoms := make([]atom, len(chains))
	for i, base := range chains {
		atoms[i] = base + steps
	}
	return atoms
}

func pick(byState []atom, states []int) []atom {
	atoms := make([]atom, len(states))
	for i, s := range states {
		atoms[i] = byState[s]
	}
	return atoms
}
