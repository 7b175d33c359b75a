package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// A belief is the set of states, in ascending order, that a sequence of moves may lead to.
type belief struct {
	states []space.ID
	parent *belief
	label  space.Label
	depth  int
}

// Conformant returns a shortest sequence of at most maxSteps moves of the agent,
// each possible in every state that those before may lead to, that surely ends
// in the goal. It reports whether there is one; without initial states there is none.
func Conformant(ctx context.Context, p *domain.Problem, maxSteps int) ([]domain.Move, bool, error) {
	system := space.NewSystem(&p.Domain, space.Inputs(&p.Domain)...)
	g, err := space.Explore(ctx, system, space.Scope{From: p.Init, Keep: func(domain.State) func(domain.Move) bool {
		return func(m domain.Move) bool { return p.Actions[m.Action].Owner == domain.Agent }
	}})
	if err != nil || g.Roots() == 0 {
		return nil, false, err
	}
	inGoal, err := g.Where(ctx, p.Goal)
	if err != nil {
		return nil, false, err
	}
	initial := &belief{}
	for s := range g.Roots() {
		initial.states = append(initial.states, space.ID(s))
	}
	seen := map[string]bool{fmt.Sprint(initial.states): true}
	for queue := []*belief{initial}; len(queue) > 0 && queue[0].depth <= maxSteps; queue = queue[1:] {
		b := queue[0]
		if !slices.ContainsFunc(b.states, func(s space.ID) bool { return !inGoal[s] }) {
			return b.moves(system), true, nil
		}
		if err := limit.Check(ctx); err != nil {
			return nil, false, err
		}
		progress.Report(ctx, progress.Event{Phase: "conformant planning", Iteration: b.depth})
		for _, next := range b.successors(g) {
			if key := fmt.Sprint(next.states); !seen[key] {
				seen[key], queue = true, append(queue, next)
			}
		}
	}
	return nil, false, nil
}

// successors returns the belief after each move that all the states of b have.
func (b *belief) successors(g *space.Graph) (all []*belief) {
	outcomes, offered := make(map[space.Label][]space.ID), make(map[space.Label]int)
	for _, s := range b.states {
		for m, end := g.Moves(s); m < end; m++ {
			outcomes[g.Label(m)] = append(outcomes[g.Label(m)], g.Successors(m)...)
			offered[g.Label(m)]++
		}
	}
	for label, states := range outcomes {
		if offered[label] == len(b.states) {
			slices.Sort(states)
			all = append(all, &belief{slices.Compact(states), b, label, b.depth + 1})
		}
	}
	slices.SortFunc(all, func(x, y *belief) int { return cmp.Compare(x.label, y.label) })
	return all
}

func (b *belief) moves(system *space.System) []domain.Move {
	moves := make([]domain.Move, b.depth)
	for ; b.parent != nil; b = b.parent {
		moves[b.depth-1] = system.Move(b.label)
	}
	return moves
}
