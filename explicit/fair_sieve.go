package explicit

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// sieve decides whether a graph has an infinite fair run, and returns one. If it
// has none, it returns the assumptions that break its loops, round by round from
// the outermost. This is the procedure of Srivastava and others, for any assumptions.
func sieve(ctx context.Context, g *space.Graph) (rounds [][]int, endless *domain.Trace, err error) {
	s := sifting{Graph: g, roles: rolesOf(g.System.Domain()), dropped: make([]bool, g.MoveCount())}
	for {
		d, _, err := g.Digraph(ctx, func(_ space.ID, m space.MoveID, _ space.ID) bool { return !s.dropped[m] })
		if err != nil {
			return nil, nil, err
		}
		if s.sets, err = d.Components(ctx, nil); err != nil {
			return nil, nil, err
		}
		used, err := s.sift(ctx)
		if err != nil {
			return nil, nil, err
		}
		if len(used) == 0 {
			return rounds, s.endlessRun(), nil
		}
		rounds = append(rounds, used)
	}
}

type sifting struct {
	*space.Graph
	roles
	dropped []bool // moves that no fair run takes infinitely often
	sets    space.Components
}

// eachLooping visits the moves that may stay in their component.
func (s *sifting) eachLooping(ctx context.Context, visit func(set uint32, m space.MoveID, mayLeave bool)) error {
	return limit.Each(ctx, s.Len(), func(from int) {
		set := s.sets.Of[from]
		for m, end := s.Moves(space.ID(from)); m < end; m++ {
			inside := 0
			for _, to := range s.Successors(m) {
				if s.sets.Of[to] == set {
					inside++
				}
			}
			if s.dropped[m] = s.dropped[m] || inside == 0; !s.dropped[m] {
				visit(set, m, inside < len(s.Successors(m)))
			}
		}
	})
}

// sift drops each fair move that may leave a component in which its assumption
// is never suspended, and returns those assumptions.
func (s *sifting) sift(ctx context.Context) (used []int, err error) {
	type inSet struct {
		set        uint32
		assumption int
	}
	suspended := map[inSet]bool{}
	err = s.eachLooping(ctx, func(set uint32, m space.MoveID, _ bool) {
		for _, i := range s.suspends[s.Action(m)] {
			suspended[inSet{set, i}] = true
		}
	})
	if err != nil {
		return nil, err
	}
	err = s.eachLooping(ctx, func(set uint32, m space.MoveID, mayLeave bool) {
		for _, i := range s.fairUnder[s.Action(m)] {
			if mayLeave && !suspended[inSet{set, i}] {
				if s.dropped[m] = true; !slices.Contains(used, i) {
					used = append(used, i)
				}
				break
			}
		}
	})
	slices.Sort(used)
	return used, err
}

// endlessRun returns a run into the nearest component that still has a move, and round it.
func (s *sifting) endlessRun() *domain.Trace {
	for entry := range space.ID(s.Len()) {
		if first, end := s.Moves(entry); slices.Contains(s.dropped[first:end], false) {
			return backend.FairLasso(s.System.Domain(), component{s, entry}, s.PathTo(entry))
		}
	}
	return nil
}

// A component is the one that holds its entry, with the moves that the sifting has left.
type component struct {
	*sifting
	entry space.ID
}

// search returns a shortest run from a state that ends in a wanted arc, and where that leads.
func (c component) search(start space.ID, wanted func(space.MoveID, space.ID) bool) (steps []domain.Step, last space.ID) {
	parents := map[space.ID]space.Entry{start: {}}
	for queue := []space.ID{start}; len(queue) > 0; queue = queue[1:] {
		for m, end := c.Moves(queue[0]); m < end; m++ {
			for _, to := range c.Successors(m) {
				if c.dropped[m] || c.sets.Of[to] != c.sets.Of[start] {
					continue
				}
				arc := space.Entry{From: queue[0], Move: m}
				if wanted(m, to) {
					return c.stepsUpTo(arc, start, parents), to
				}
				if _, seen := parents[to]; !seen {
					parents[to], queue = arc, append(queue, to)
				}
			}
		}
	}
	return nil, start
}

func (c component) stepsUpTo(arc space.Entry, start space.ID, parents map[space.ID]space.Entry) (steps []domain.Step) {
	for ; ; arc = parents[arc.From] {
		steps = append(steps, domain.Step{State: c.State(arc.From), Move: new(c.System.Move(c.Label(arc.Move)))})
		if arc.From == start {
			slices.Reverse(steps)
			return steps
		}
	}
}

func (c component) Path(from, to domain.State) []domain.Step {
	start, _ := c.Find(from)
	end, _ := c.Find(to)
	if start == end {
		return nil
	}
	steps, _ := c.search(start, func(_ space.MoveID, to space.ID) bool { return to == end })
	return steps
}

func (c component) Taking(actions []int) (backend.Transition, bool) {
	steps, to := c.search(c.entry, func(m space.MoveID, _ space.ID) bool { return slices.Contains(actions, c.Action(m)) })
	if steps == nil {
		return backend.Transition{}, false
	}
	return backend.Transition{Step: steps[len(steps)-1], To: c.State(to)}, true
}

func (c component) Outcomes(step domain.Step) (states []domain.State) {
	from, _ := c.Find(step.State)
	for m, end := c.Moves(from); m < end; m++ {
		if move := c.System.Move(c.Label(m)); move.Action == step.Move.Action && slices.Equal(move.Inputs, step.Move.Inputs) {
			for _, to := range c.Successors(m) {
				states = append(states, c.State(to))
			}
		}
	}
	return states
}
