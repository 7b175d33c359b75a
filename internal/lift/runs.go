package lift

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// This file finds the mistakes of a list on random runs, which costs far less than a proof that fails.

// A turn is a move of the agent in a run.
type turn struct {
	*example
	move domain.Move
}

// tryOut returns states in which a list is wrong.
func (l *learner) tryOut(list []rule) (mistakes []*example) {
	var starts []domain.State
	l.fail(l.stepper.EachInitial(l.ctx, func(s domain.State) bool {
		starts = append(starts, s)
		return len(starts) < tuning.LiftChoices
	}))
	for i := 0; i < tuning.LiftRuns && len(starts) > 0 && len(mistakes) < tuning.LiftExamplesPerRound; i++ {
		// The environment is now lazy, and now eager.
		eagerness := 1 - (float64(i)+0.5)/tuning.LiftRuns
		mistakes = append(mistakes, l.run(list, pick(l, starts), eagerness)...)
	}
	return mistakes
}

// run follows a list from a state, or the teacher where the list is wrong, and returns the mistakes.
func (l *learner) run(list []rule, state domain.State, eagerness float64) (mistakes []*example) {
	var turns []turn // since the environment last moved
	visited := make(map[string]int)
	for step, length := 0, tuning.LiftRunLength; step < length && state != nil && !l.stopped(); step++ {
		e := l.example(state)
		if !e.Wins {
			return append(mistakes, l.blameAll(turns[max(len(turns)-1, 0):])...)
		}
		if step == 0 {
			length += 3 * e.Level
		}
		if len(e.Moves) == 0 && !l.Lasts() {
			break
		}
		key := backend.StateKey(state)
		if since, again := visited[key]; again {
			mistakes = append(mistakes, l.blameAll(turns[since:])...)
		}
		visited[key] = len(turns)
		moves, right := l.offered(list, e)
		if !right {
			mistakes, moves = append(mistakes, e), e.Moves
		}
		if len(moves) == 0 || l.Lasts() && l.random.Float64() < eagerness {
			if next := l.disturb(state); next != nil || len(moves) == 0 {
				state, turns = next, nil
				clear(visited)
				continue
			}
		}
		turns = append(turns, turn{e, pick(l, moves)})
		state = l.outcome(state, turns[len(turns)-1].move)
	}
	return mistakes
}

// blameAll blames the moves of some turns, and returns the states of those that were not known to be faulty.
func (l *learner) blameAll(turns []turn) (mistakes []*example) {
	for _, t := range turns {
		if l.blame(t.example, t.move) {
			mistakes = append(mistakes, t.example)
		}
	}
	return mistakes
}

// disturb returns the outcome of some move of the environment, or nil if it finds none.
func (l *learner) disturb(state domain.State) domain.State {
	for i := 0; i < tuning.LiftChoices && len(l.exogenous) > 0; i++ {
		if branches := l.branches(state, pick(l, pick(l, l.exogenous))); len(branches) > 0 {
			return pick(l, pick(l, branches).outcomes)
		}
	}
	return nil
}

// exogenousByName groups the actions that interfere, so that an operator with few instances gets its turn.
func exogenousByName(o *backend.Objective) (groups [][]int) {
	place := make(map[string]int)
	for i := range o.Problem.Actions {
		a := &o.Problem.Actions[i]
		if !o.Interferes(a) {
			continue
		}
		if _, known := place[a.Name]; !known {
			place[a.Name], groups = len(groups), append(groups, nil)
		}
		groups[place[a.Name]] = append(groups[place[a.Name]], i)
	}
	return groups
}

// outcome returns one of a move, or nil if it has none.
func (l *learner) outcome(state domain.State, m domain.Move) domain.State {
	for _, b := range l.branches(state, m.Action) {
		if backend.SameMove(b.move, m) {
			return pick(l, b.outcomes)
		}
	}
	return nil
}

func pick[T any](l *learner, among []T) T { return among[l.random.IntN(len(among))] }
