package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A duel gives turns to the rings and to the level diagram, for a question that both can answer.
// Each goes on for about so many steps, and reports whether it has the answer.
type duel[T any] struct {
	rings, diagram func(steps int64) (T, bool) // the second may be nil
	// chains says that there are several moves to take one after another, which is where a diagram gains.
	chains bool
}

// run returns the first answer, and whose it is. The favourite gets the longer turns. That is the winner
// of an earlier duel if there was one, and otherwise the diagram at first, for as long as it takes
// on the models that suit it. Only as the favourite may the rings sift, since the diagram has no say in that.
func (d duel[T]) run(s *relation.System, earlier backend.LevelForm) (T, backend.LevelForm) {
	m := s.Manager
	if d.diagram == nil || s.Options.Levels == backend.AsRings {
		answer, _ := relation.Race(m, tuning.LevelsTurn, relation.Entry[T]{Advance: d.rings, Share: 1})
		return answer, backend.AsRings
	}
	if earlier == backend.AsRings {
		if answer, done := d.rings(tuning.HeadStart); done {
			return answer, backend.AsRings
		}
	}
	favoursDiagram := func(turn int64) bool {
		return earlier == backend.AsDiagram || earlier == backend.Quickest && d.chains && turn <= tuning.UnsiftedTurn
	}
	entries := []relation.Entry[T]{
		{Share: 1, Advance: func(steps int64) (T, bool) {
			if !favoursDiagram(steps) {
				return d.rings(steps)
			}
			defer m.SetAutoReorder(m.SetAutoReorder(false))
			return d.rings(max(steps/tuning.LoserShare, tuning.LevelsTurn))
		}},
		{Share: 1, Expendable: true, Advance: func(steps int64) (T, bool) {
			switch {
			case favoursDiagram(steps):
			case d.chains && earlier == backend.Quickest:
				steps /= tuning.UnderdogShare
			default:
				steps /= tuning.LoserShare
			}
			return d.diagram(steps)
		}},
	}
	forms := []backend.LevelForm{backend.AsRings, backend.AsDiagram}
	if earlier == backend.AsDiagram {
		slices.Reverse(entries)
		slices.Reverse(forms)
	}
	answer, winner := relation.Race(m, tuning.LevelsTurn, entries...)
	return answer, forms[winner]
}
