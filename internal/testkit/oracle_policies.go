package testkit

import (
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// never is the level of a state that does not win.
const never = math.MaxInt32

// An answer holds, for each state, its level and the moves that attain it.
type answer struct {
	levels []int
	moves  [][]domain.Move
}

// options returns the agent's choices in a state. It has none in a goal state, where it stops.
func (sys *System) options(s int) []Choice {
	if sys.isGoal(s) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(sys.Choices[s]), func(c Choice) bool { return c.Owner != domain.Agent })
}

func (sys *System) isGoal(s int) bool { return sys.Problem.Goal.Holds(sys.States[s]) }

// exogenous returns the states to which the environment can lead.
func (sys *System) exogenous(s int) []int {
	var to []int
	for _, c := range sys.Choices[s] {
		if c.Owner == domain.Environment {
			to = append(to, c.To...)
		}
	}
	return to
}

// policies counts the ways to pick one option in every state that has any.
func (sys *System) policies() float64 {
	count := 1.0
	for s := range sys.States {
		count *= float64(max(1, len(sys.options(s))))
	}
	return count
}

// tryAllPolicies gives each state the least level that any policy achieves there.
func (sys *System) tryAllPolicies(kind backend.Kind, k int) answer {
	n := len(sys.States)
	options, best := make([][]Choice, n), make([][]int, n)
	run := execution{kind: kind, k: k, next: make([][]int, n)}
	for s := range n {
		options[s] = sys.options(s)
		best[s] = slices.Repeat([]int{never}, max(1, len(options[s])))
		run.goal, run.exogenous = append(run.goal, sys.isGoal(s)), append(run.exogenous, sys.exogenous(s))
	}
	picked := make([]int, n)
	var pick func(s int)
	pick = func(s int) {
		if s == n {
			for s, level := range run.levels() {
				best[s][picked[s]] = min(best[s][picked[s]], level)
			}
			return
		}
		for i := range best[s] {
			picked[s] = i
			if len(options[s]) > 0 {
				run.next[s] = options[s][i].To
			}
			pick(s + 1)
		}
	}
	pick(0)
	a := answer{make([]int, n), make([][]domain.Move, n)}
	for s := range n {
		a.levels[s] = slices.Min(best[s])
		for i, c := range options[s] {
			if best[s][i] == a.levels[s] && a.levels[s] != never {
				a.moves[s] = append(a.moves[s], c.Move)
			}
		}
	}
	return a
}

// An execution is a system under one policy.
type execution struct {
	kind            backend.Kind
	k               int
	goal            []bool
	next, exogenous [][]int
}

func (e execution) levels() []int {
	steps := e.steps()
	levels := slices.Clone(steps)
	for s := range levels {
		switch e.kind {
		case backend.StrongCyclic:
			if reaches(s, func(t int) bool { return steps[t] == never }, e.next) {
				levels[s] = never
			}
		case backend.Maintain:
			if reaches(s, func(t int) bool { return steps[t] > e.k }, e.next, e.exogenous) {
				levels[s] = never
			}
		}
	}
	return levels
}

// steps returns the length of the shortest run to the goal, or, for the kinds
// that allow no retries, of the longest.
func (e execution) steps() []int {
	steps := slices.Repeat([]int{never}, len(e.goal))
	for changed := true; changed; {
		changed = false
		for s, before := range steps {
			if e.goal[s] {
				steps[s] = 0
			} else if len(e.next[s]) > 0 {
				steps[s] = min(never-1, outlook(e.kind, e.next[s], steps)) + 1
			}
			changed = changed || steps[s] != before
		}
	}
	return steps
}

// outlook returns the level of the outcome that counts for a kind.
func outlook(kind backend.Kind, outcomes, levels []int) int {
	least, most := never, 0
	for _, t := range outcomes {
		least, most = min(least, levels[t]), max(most, levels[t])
	}
	if kind == backend.Weak || kind == backend.StrongCyclic {
		return least
	}
	return most
}

// reaches reports whether the relations lead, in any number of steps, to a wanted state.
func reaches(from int, wanted func(int) bool, relations ...[][]int) bool {
	seen := []int{from}
	for i := 0; i < len(seen); i++ {
		for _, relation := range relations {
			for _, t := range relation[seen[i]] {
				if !slices.Contains(seen, t) {
					seen = append(seen, t)
				}
			}
		}
	}
	return slices.ContainsFunc(seen, wanted)
}
