package plan

import (
	"context"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// This file explains observations by the fewest exogenous moves: shortest paths over
// pairs of a stage and a state, on which such a move costs 1 and a step of the plan nothing.

// A vertex is a state at or before a stage, with the last edges of all the cheapest paths to it.
type vertex struct {
	origin
	cost  int
	edges []edge
}

type edge struct {
	from  *vertex
	label space.Label
}

// A frontier lists the vertices of one cost.
type frontier struct {
	cost     int
	vertices []*vertex
	known    map[origin]*vertex // of every cost
}

// reach returns the vertex of a place, which it lists if it is new.
func (f *frontier) reach(place origin) *vertex {
	v := f.known[place]
	if v == nil {
		v = &vertex{origin: place, cost: f.cost}
		f.known[place], f.vertices = v, append(f.vertices, v)
	}
	return v
}

// extend follows some arcs from a vertex to a stage.
func (f *frontier) extend(from *vertex, stage int, arcs []arc) {
	for _, a := range arcs {
		if to := f.reach(origin{stage, a.to}); to.cost == f.cost {
			to.edges = append(to.edges, edge{from, a.label})
		}
	}
}

// explain returns the explanation, if there is one, and the states in which its runs end.
func (m *monitor) explain(ctx context.Context, observed []*domain.Expr, wanted backend.Wanted) (*backend.Explanation, []*state, error) {
	ends, err := m.cheapest(ctx, observed)
	if ends == nil || err != nil {
		return nil, nil, err
	}
	e := &backend.Explanation{Moves: ends[0].cost, Events: m.events(ends)}
	if wanted.Traces {
		e.Trace, e.Stages = m.runTo(ends[0])
	}
	states := make([]*state, len(ends))
	for i, v := range ends {
		states[i] = v.state
	}
	return e, states, nil
}

// cheapest returns the vertices of least cost that agree with the last observation.
func (m *monitor) cheapest(ctx context.Context, observed []*domain.Expr) (ends []*vertex, err error) {
	if !m.Problem.HasEnvironment() {
		return nil, nil
	}
	f := &frontier{known: make(map[origin]*vertex)}
	err = m.eachState(ctx, m.Problem.Init, func(s *state) (bool, error) { return f.reach(origin{0, s}) != nil, nil })
	for err == nil && len(f.vertices) > 0 {
		progress.Report(ctx, progress.Event{Phase: "exogenous moves", Iteration: f.cost})
		if ends, err = m.followPlan(ctx, f, observed); ends != nil || err != nil {
			break
		}
		f, err = m.disturb(ctx, f)
	}
	return ends, err
}

// followPlan closes a frontier under the steps of the plan, and returns where they end.
func (m *monitor) followPlan(ctx context.Context, f *frontier, observed []*domain.Expr) (ends []*vertex, err error) {
	for i := 0; i < len(f.vertices); i++ {
		switch v := f.vertices[i]; {
		case !observed[v.stage].Holds(v.state.values):
		case v.stage == len(observed)-1:
			ends = append(ends, v)
		default:
			arcs, err := m.successors(ctx, v.stage, v.state)
			if err != nil {
				return nil, err
			}
			f.extend(v, v.stage+1, arcs)
		}
	}
	return ends, nil
}

// disturb returns the frontier that one exogenous move leads to.
func (m *monitor) disturb(ctx context.Context, f *frontier) (*frontier, error) {
	next := &frontier{cost: f.cost + 1, known: f.known}
	for _, v := range f.vertices {
		arcs, err := m.exogenousArcs(ctx, v.state)
		if err != nil {
			return nil, err
		}
		next.extend(v, v.stage, arcs)
	}
	return next, nil
}

// events collects the exogenous edges of the cheapest paths to some vertices.
func (m *monitor) events(ends []*vertex) (events []backend.Event) {
	stages, passed := make(map[int][]int), make(map[*vertex]bool)
	for pending := slices.Clone(ends); len(pending) > 0; pending = pending[1:] {
		for _, e := range pending[0].edges {
			if e.from.stage == pending[0].stage {
				action := m.move(e.label).Action
				stages[action] = append(stages[action], e.from.stage)
			}
			if !passed[e.from] {
				passed[e.from], pending = true, append(pending, e.from)
			}
		}
	}
	for _, action := range slices.Sorted(maps.Keys(stages)) {
		slices.Sort(stages[action])
		events = append(events, backend.Event{Action: action, Stages: slices.Compact(stages[action])})
	}
	return events
}

// runTo returns a cheapest path to a vertex, and the stage of each of its states.
func (m *monitor) runTo(v *vertex) (*domain.Trace, []int) {
	steps, stages := []domain.Step{{State: v.state.values}}, []int{v.stage}
	for len(v.edges) > 0 {
		e := v.edges[0]
		v = e.from
		steps, stages = append(steps, domain.Step{State: v.state.values, Move: m.move(e.label)}), append(stages, v.stage)
	}
	slices.Reverse(steps)
	slices.Reverse(stages)
	return &domain.Trace{Steps: steps}, stages
}
