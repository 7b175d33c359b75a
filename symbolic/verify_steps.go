package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// longestRuns say how many steps the policy alone may take to the goal from each state of
// the closure, in which none is stuck.
type longestRuns struct {
	endless bdd.BDD // the states from which it may never arrive; the rest is set only if there are none
	most    int
	// beyond returns the states with more than so many steps, and onward those of them that follow one.
	beyond func(steps int) bdd.BDD
	onward func(here bdd.BDD, steps int) bdd.BDD
}

func (l *longestRuns) fit(k int) bool {
	return l.endless.IsFalse() && (k == backend.LeastK || l.most <= k)
}

// within asks that the policy alone surely reach the goal from all of the closure,
// and in k steps unless k is [backend.LeastK].
func (x *execution) within(k int) backend.Verification {
	runs := x.longestRuns()
	switch {
	case runs.fit(k):
		return backend.Verification{Steps: runs.most}
	case !runs.endless.IsFalse():
		return backend.Verification{Fault: x.loop(x.runs.Shortest(x.Initial(), runs.endless), runs.endless)}
	}
	w := x.runs.Shortest(x.Initial(), runs.beyond(k))
	from := len(w.Steps)
	for left := k - 1; left >= 0; left-- {
		x.alone.Cross(w, runs.onward(w.Here, left))
	}
	return backend.Verification{Steps: runs.most, Fault: &backend.Fault{Cause: backend.TooSlow, Trace: x.Trace(w), From: from}}
}

func (x *execution) longestRuns() *longestRuns {
	d := duel[*longestRuns]{rings: x.longestRunsByRings()}
	if x.alone.Saturates() {
		d.diagram, d.chains = x.longestRunsByDiagram(), x.actions().HasChoices()
	}
	found, _ := d.run(x.System, x.Options.Levels)
	return found
}

func (x *execution) longestRunsByRings() func(int64) (*longestRuns, bool) {
	// late[i] holds the states from which a run of i steps stays outside the goal.
	late := []bdd.BDD{x.pending()}
	return func(budget int64) (*longestRuns, bool) {
		x.own.Prepare()
		done := x.Manager.Within(budget, func() {
			for states := late[len(late)-1]; !states.IsFalse(); states = late[len(late)-1] {
				x.Report("verifying", len(late))
				later := states.Diff(x.own.NotInto(states, states))
				if later.Equal(states) {
					return
				}
				late = append(late, later)
			}
		})
		return &longestRuns{
			endless: late[len(late)-1], most: len(late) - 1,
			beyond: func(steps int) bdd.BDD { return late[steps] },
			onward: func(_ bdd.BDD, steps int) bdd.BDD { return late[steps] },
		}, done
	}
}

// longestRunsByDiagram starts from the levels of the game, which no policy can beat, and raises
// them until each move of the policy lowers them. If all its moves attain their level, that
// takes one pass. It never ends for a policy that loops.
func (x *execution) longestRunsByDiagram() func(int64) (*longestRuns, bool) {
	m := x.Manager
	best := relation.NewDescent(x.goal.And(x.closure), x.closure, relation.Worst, relation.Priced{Relation: x.actions(), Cost: 1})
	seeded, downwards := false, false
	return func(budget int64) (_ *longestRuns, done bool) {
		end := m.Stats().Steps + budget
		seeded = seeded || best.Advance(budget)
		if !seeded || !x.closure.SubsetOf(best.Distances.Finite()) {
			return nil, false
		}
		defer m.SetAutoReorder(m.SetAutoReorder(false))
		x.alone.Prepare()
		for !done && m.Stats().Steps < end {
			m.Within(2*budget, func() {
				raised := x.alone.Raise(best.Distances, downwards)
				best.Distances, done, downwards = raised, raised.Equal(best.Distances), !downwards
			})
		}
		steps := newDiagram(m, best.Distances)
		return &longestRuns{
			endless: m.False(), most: steps.top(),
			beyond: func(n int) bdd.BDD { return x.closure.Diff(steps.upTo(n)) },
			onward: func(here bdd.BDD, _ int) bdd.BDD {
				return relation.Extremes(bdd.Greatest, steps.level, x.alone.Image(here))
			},
		}, done
	}
}
