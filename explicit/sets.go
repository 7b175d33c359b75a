package explicit

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/learn"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// This file offers the states and moves of an explored graph as sets of bits,
// for fixpoints that are written over either backend. It knows no goal.

// stateSet is a set of states of an arena.
type stateSet = bitset[space.ID]

// moveSet is a set of moves of an arena.
type moveSet = bitset[space.MoveID]

// A sets is the graph of the reachable states, or of all legal ones, with a move for each value of the inputs.
type sets struct {
	unwinder
	problem *domain.Problem
	graph   *space.Graph
	entries space.Lists[space.Entry]
	source  []space.ID // by move

}

// newSets explores a problem.
func newSets(ctx context.Context, p *domain.Problem, allStates bool) (a *sets, err error) {
	a = &sets{problem: p}
	scope := space.Scope{From: domain.Or(p.Init, domain.Truth(allStates))}
	if a.graph, err = space.Explore(ctx, space.NewSystem(&p.Domain, space.Inputs(&p.Domain)...), scope); err != nil {
		return nil, err
	}
	if a.source, err = space.Allocate[space.ID](ctx, a.graph.MoveCount()); err != nil {
		return nil, err
	}
	for s := range space.ID(a.graph.Len()) {
		for m, end := a.graph.Moves(s); m < end; m++ {
			a.source[m] = s
		}
	}
	a.entries, err = a.graph.Reverse(ctx, func(space.MoveID) bool { return true })
	return a, err
}

func (a *sets) noStates() stateSet {
	a.poll()
	return newSet[space.ID](a.graph.Len())
}

func (a *sets) noMoves() moveSet {
	a.poll()
	return newSet[space.MoveID](a.graph.MoveCount())
}

func (a *sets) filter(moves moveSet, keep func(space.MoveID) bool) moveSet {
	kept := a.noMoves()
	for m := range moves.members() {
		if keep(m) {
			kept.add(m)
		}
	}
	return kept
}

func (a *sets) move(m space.MoveID) domain.Move { return a.graph.System.Move(a.graph.Label(m)) }

// Where returns the states that satisfy a condition.
func (a *sets) Where(condition *domain.Expr) stateSet {
	states, holds := a.noStates(), a.graph.System.Test(condition)
	for s := range space.ID(a.graph.Len()) {
		if holds(a.graph.States.At(s)) {
			states.add(s)
		}
	}
	return states
}

// Only returns the set of one state.
func (a *sets) Only(state domain.State) stateSet {
	states := a.noStates()
	if s, ok := a.graph.Find(state); ok {
		states.add(s)
	}
	return states
}

// Each yields the members of a set.
func (a *sets) Each(states stateSet) iter.Seq[domain.State] {
	return func(yield func(domain.State) bool) {
		states.members()(func(s space.ID) bool {
			a.poll()
			return yield(a.graph.State(s))
		})
	}
}

// Count returns the size of a set.
func (*sets) Count(states stateSet) *big.Int { return big.NewInt(int64(states.size())) }

// Moves returns the possible moves of some actions.
func (a *sets) Moves(keep func(*domain.Action) bool) moveSet {
	moves, actions := a.noMoves(), a.graph.System.Domain().Actions
	for m := range space.MoveID(len(a.source)) {
		if keep(&actions[a.graph.Action(m)]) {
			moves.add(m)
		}
	}
	return moves
}

// From returns the moves that start in some states.
func (a *sets) From(moves moveSet, states stateSet) moveSet {
	if moves.size() < states.size() {
		return a.filter(moves, func(m space.MoveID) bool { return states.has(a.source[m]) })
	}
	starting := a.noMoves()
	for s := range states.members() {
		for m, end := a.graph.Moves(s); m < end; m++ {
			starting.add(m)
		}
	}
	return starting.And(moves)
}

// Setting returns the moves in which an input has a value.
func (a *sets) Setting(moves moveSet, input rules.Literal) moveSet {
	return a.filter(moves, func(m space.MoveID) bool { return a.move(m).Inputs[input.Var.Index()] == input.Value })
}

// MayEnter returns the moves that have an outcome among some states.
func (a *sets) MayEnter(moves moveSet, states stateSet) moveSet {
	if moves.size() < states.size() {
		return a.filter(moves, func(m space.MoveID) bool { return slices.ContainsFunc(a.graph.Successors(m), states.has) })
	}
	entering := a.noMoves()
	for s := range states.members() {
		for _, e := range a.entries.Of(s) {
			entering.add(e.Move)
		}
	}
	return entering.And(moves)
}

// Sources returns the states in which some moves start.
func (a *sets) Sources(moves moveSet) stateSet {
	states := a.noStates()
	for m := range moves.members() {
		states.add(a.source[m])
	}
	return states
}

// Image returns the outcomes of some moves.
func (a *sets) Image(moves moveSet) stateSet {
	states := a.noStates()
	for m := range moves.members() {
		for _, s := range a.graph.Successors(m) {
			states.add(s)
		}
	}
	return states
}

// First keeps the first move of each state.
func (a *sets) First(moves moveSet) moveSet {
	served := a.noStates()
	return a.filter(moves, func(m space.MoveID) bool {
		first := !served.has(a.source[m])
		served.add(a.source[m])
		return first
	})
}

// MovesAt lists the moves of a state of the arena, by action and then by the values of the inputs.
func (a *sets) MovesAt(moves moveSet, state domain.State) []domain.Move {
	var list []domain.Move
	s, _ := a.graph.Find(state)
	for m, end := a.graph.Moves(s); m < end; m++ {
		if moves.has(m) {
			list = append(list, a.move(m))
		}
	}
	slices.SortFunc(list, func(m, n domain.Move) int { return cmp.Or(m.Action-n.Action, slices.Compare(m.Inputs, n.Inputs)) })
	return list
}

// Follow returns the possible moves that a policy offers, and the states in which a choice has none.
func (a *sets) Follow(p *rules.Policy) (moveSet, stateSet) {
	offered, impossible := a.noMoves(), a.noStates()
	for s := range space.ID(a.graph.Len()) {
		a.poll()
		state := a.graph.State(s)
		for _, choice := range p.Decide(state).Choices {
			possible := false
			for m, end := a.graph.Moves(s); m < end; m++ {
				if a.graph.Action(m) == choice.Action && p.Includes(choice, state, a.move(m).Inputs) {
					offered.add(m)
					possible = true
				}
			}
			if !possible {
				impossible.add(s)
			}
		}
	}
	return offered, impossible
}

// Policy returns one that offers exactly some moves in the states that matter.
func (a *sets) Policy(ctx context.Context, matters stateSet, moves moveSet, header rules.Header, form rules.Form) (*rules.Policy, error) {
	t := newTable(a.problem, a.graph)
	for s := range matters.members() {
		var offered []space.MoveID
		for m, end := a.graph.Moves(s); m < end; m++ {
			if moves.has(m) {
				offered = append(offered, m)
			}
		}
		t.add(s, offered...)
	}
	return learn.Policy(ctx, t, a.problem, header, form)
}

// Stepper lists the transitions of the arena.
func (a *sets) Stepper() backend.Stepper { return stepper{a.problem, a.graph.System} }
