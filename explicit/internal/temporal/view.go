package temporal

import (
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// repeat is the label of the arc by which a dead end steps to itself.
const repeat space.Label = math.MaxUint32

// A view is the steps that a path may take in a graph. Some of its states may be
// reachable only by other steps.
type view struct {
	fairGraph
	graph    *space.Graph
	actions  int // of the problem; the graph may have each twice
	roots    []space.ID
	labels   []space.Label // by arc
	deadEnds set

	compassion []backend.Compassion

	// These are computed when they are first needed.
	fairStates   set
	predecessors *space.Lists[space.ID]
}

// newView returns the view of the first so many actions of a graph.
func (c *Checker) newView(g *space.Graph, actions int) *view {
	v := &view{graph: g, actions: len(c.problem.Actions), compassion: c.fairness.Compassion}
	v.watch, v.First = &c.watch, make([]uint32, 1, g.Len()+1)
	v.Heads = must(space.Allocate[space.ID](v.ctx, g.EdgeCount()))[:0]
	v.labels = must(space.Allocate[space.Label](v.ctx, g.EdgeCount()))[:0]
	v.deadEnds = v.setOf(g.Len(), func(s int) bool {
		for m, end := g.Moves(space.ID(s)); m < end && g.Action(m) < actions; m++ {
			for _, to := range g.Successors(m) {
				v.Heads, v.labels = append(v.Heads, to), append(v.labels, g.Label(m))
			}
		}
		dead := len(v.Heads) == int(v.First[s])
		if dead && c.problem.DeadEndsRepeat {
			v.Heads, v.labels = append(v.Heads, space.ID(s)), append(v.labels, repeat)
		}
		v.First = append(v.First, uint32(len(v.Heads)))
		return dead
	})
	for s := range space.ID(g.Roots()) {
		v.roots = append(v.roots, s)
	}
	for _, condition := range c.fairness.Justice {
		v.justice = append(v.justice, v.steps(condition))
	}
	v.assumed = v.newAssumptions(c.problem.Fairness)
	return v
}

func isOnSteps(e *domain.Expr) bool { return e.UsesInput() || e.UsesNext() }

// steps returns the arcs that satisfy a condition, whose inputs the graph observes.
func (v *view) steps(condition *domain.Expr) set {
	if !isOnSteps(condition) {
		return v.within(v.Where(condition))
	}
	system, states := v.graph.System, v.graph.States
	holds, inputs := system.StepTest(condition), map[space.Label][]domain.Value{repeat: nil}
	for _, input := range system.Domain().Inputs {
		inputs[repeat] = append(inputs[repeat], input.Decode(0))
	}
	return v.arcs(func(tail space.ID, arc uint32) bool {
		label := v.labels[arc]
		values, known := inputs[label]
		if !known {
			values = system.Move(label).Inputs
			inputs[label] = values
		}
		return holds(states.At(tail), values, states.At(v.Heads[arc]))
	})
}

// closure returns the seeds with all the states of hold that neighbours lead to from them.
func (v *view) closure(seeds, hold set, neighbours func(space.ID) []space.ID) set {
	found, queue := slices.Clone(seeds), seeds.members()
	for i := 0; i < len(queue); i++ {
		v.tick()
		for _, s := range neighbours(queue[i]) {
			if hold[s] && !found[s] {
				found[s], queue = true, append(queue, s)
			}
		}
	}
	return found
}

func (v *view) successors(s space.ID) []space.ID { return v.Heads[v.First[s]:v.First[s+1]] }
