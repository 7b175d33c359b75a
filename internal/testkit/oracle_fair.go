package testkit

import (
	"context"
	"fmt"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// FairWinners marks the states from which every fair run reaches the goal, if it
// takes any of the offered choices in each state.
func (sys *System) FairWinners(offered [][]Choice) []bool {
	offered = slices.Clone(offered)
	for s := range offered {
		if sys.isGoal(s) {
			offered[s] = nil
		}
	}
	endless, next := sys.sieve(offered), successors(offered)
	fails := func(s int) bool { return !sys.isGoal(s) && (len(offered[s]) == 0 || len(endless[s]) > 0) }
	wins := make([]bool, len(offered))
	for s := range wins {
		wins[s] = !reaches(s, fails, next)
	}
	return wins
}

func successors(choices [][]Choice) [][]int {
	next := make([][]int, len(choices))
	for s := range choices {
		for _, c := range choices[s] {
			next[s] = append(next[s], c.To...)
		}
	}
	return next
}

// sieve drops choices that cannot recur on a fair run, until all that are left can.
func (sys *System) sieve(choices [][]Choice) [][]Choice {
	next := successors(choices)
	leads := func(from, to int) bool { return reaches(from, func(s int) bool { return s == to }, next) }
	for s := range choices {
		inLoop := func(t int) bool { return leads(t, s) && leads(s, t) }
		recurs := func(action int) bool {
			for t := range choices {
				if slices.ContainsFunc(choices[t], func(c Choice) bool { return c.Move.Action == action }) && inLoop(t) {
					return true
				}
			}
			return false
		}
		for i, c := range choices[s] {
			mayLeave := slices.ContainsFunc(c.To, func(t int) bool { return !inLoop(t) })
			unfair := slices.ContainsFunc(sys.Problem.Fairness, func(a domain.Assumption) bool {
				return slices.Contains(a.Fair, c.Move.Action) && (a.Counter != nil || mayLeave) && !slices.ContainsFunc(a.Unless, recurs)
			})
			if unfair || !slices.ContainsFunc(c.To, inLoop) {
				choices = slices.Clone(choices)
				choices[s] = slices.Delete(slices.Clone(choices[s]), i, i+1)
				return sys.sieve(choices)
			}
		}
	}
	return choices
}

// FairRegion marks the states that some policy wins under the problem's fairness.
// It returns nil if there are too many policies to try.
func (sys *System) FairRegion() []bool {
	if sys.policies() > mostPolicies {
		return nil
	}
	region, picked := make([]bool, len(sys.States)), make([][]Choice, len(sys.States))
	var pick func(s int)
	pick = func(s int) {
		if s == len(picked) {
			for t, wins := range sys.FairWinners(picked) {
				region[t] = region[t] || wins
			}
			return
		}
		options := sys.options(s)
		for i := range max(1, len(options)) {
			picked[s] = options[i:min(i+1, len(options))]
			pick(s + 1)
		}
	}
	pick(0)
	return region
}

// CheckFairSolution fails the test unless the policy of a solution wins all of its region
// and, where there are few enough policies to try, none wins more.
func CheckFairSolution(t require.TestingT, p *domain.Problem, q backend.Question, got backend.Solution) {
	sys := Enumerate(p, q.AllStates)
	region, offered := make([]bool, len(sys.States)), make([][]Choice, len(sys.States))
	size := 0
	for s, state := range sys.States {
		entry, err := got.Entry(context.Background(), state)
		require.NoError(t, err)
		region[s] = entry.Wins
		if entry.Wins {
			size++
		}
		offered[s] = slices.DeleteFunc(sys.options(s), func(c Choice) bool {
			return !slices.ContainsFunc(entry.Moves, func(m domain.Move) bool {
				return m.Action == c.Move.Action && slices.Equal(m.Inputs, c.Move.Inputs)
			})
		})
		require.Len(t, entry.Moves, len(offered[s]), "the possible moves in %v", state)
	}
	require.Equal(t, region, sys.FairWinners(offered), "what the policy wins")
	if want := sys.FairRegion(); want != nil {
		require.Equal(t, want, region, "the region")
	}
	summary := got.Summary()
	require.Equal(t, fmt.Sprint(len(region), size), fmt.Sprint(summary.Universe, summary.Region), "universe and region")
	require.Equal(t, !slices.ContainsFunc(sys.Initial, func(s int) bool { return !region[s] }), summary.Wins, "the verdict")
	if !summary.Wins {
		loser, ok := sys.Find(summary.Loser)
		require.True(t, ok && slices.Contains(sys.Initial, loser) && !region[loser], "%v is no initial state that loses", summary.Loser)
	}
}
