package backend_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// A detour is a sequence of exogenous moves that repeats no state, by where it ends and its actions.
type detour struct {
	end     int
	actions []int
}

// detours lists those that start along a path, up to a length.
func (d *definition) detours(path, actions []int, length int) []detour {
	all := []detour{{path[len(path)-1], actions}}
	for _, c := range d.Choices[path[len(path)-1]] {
		for _, to := range c.To {
			if c.Owner == domain.Environment && len(actions) < length && !slices.Contains(path, to) {
				all = append(all, d.detours(append(slices.Clip(path), to), append(slices.Clip(actions), c.Move.Action), length)...)
			}
		}
	}
	return all
}

// disturbed returns the states that any exogenous moves lead to from one.
func (d *definition) disturbed(s int) []int {
	reached := []int{s}
	for i := 0; i < len(reached); i++ {
		for _, next := range d.detours(reached[i:i+1], nil, 1) {
			if !slices.Contains(reached, next.end) {
				reached = append(reached, next.end)
			}
		}
	}
	return reached
}

// explicable reports whether some run agrees with the observations, however many exogenous moves it takes.
func (d *definition) explicable(observed []*domain.Expr) bool {
	arrivals := d.Initial
	for t, o := range observed {
		var agreeing []int
		for _, arrival := range distinct(arrivals) {
			agreeing = append(agreeing, slices.DeleteFunc(d.disturbed(arrival), func(s int) bool { return !o.Holds(d.States[s]) })...)
		}
		if t == len(observed)-1 {
			return len(agreeing) > 0
		}
		arrivals = nil
		for _, s := range agreeing {
			arrivals = append(arrivals, outcomes(d.System, d.Plan[t], s)...)
		}
	}
	return false
}

// explanation lists every run with one exogenous move, then with two, and so on until some
// agree with the observations. It returns these too, by their state at each stage.
func (d *definition) explanation(observed []*domain.Expr) (e *backend.Explanation, runs [][]int) {
	if !d.explicable(observed) {
		return nil, nil
	}
	stages := make(map[int][]int) // by action
	var extend func(run, arrivals []int, moves int) bool
	extend = func(run, arrivals []int, moves int) (explains bool) {
		t := len(run)
		for _, arrival := range arrivals {
			for _, way := range d.detours([]int{arrival}, nil, moves) {
				longer := append(slices.Clip(run), way.end)
				switch {
				case !observed[t].Holds(d.States[way.end]):
					continue
				case len(longer) == len(observed):
					runs = append(runs, longer)
				case !extend(longer, outcomes(d.System, d.Plan[t], way.end), moves-len(way.actions)):
					continue
				}
				explains = true
				for _, action := range way.actions {
					stages[action] = append(stages[action], t)
				}
			}
		}
		return explains
	}
	e = &backend.Explanation{Moves: 1}
	for !extend(nil, d.Initial, e.Moves) {
		e.Moves++
	}
	for _, action := range slices.Sorted(maps.Keys(stages)) {
		e.Events = append(e.Events, backend.Event{Action: action, Stages: distinct(stages[action])})
	}
	return e, runs
}

// addEnvironment gives a scene a few more actions, each of which leads from a few states to others.
func (s *scene) addEnvironment() {
	p := s.Problem.Clone()
	for i := range 1 + s.random.IntN(3) {
		var ways []*domain.Expr
		for range 1 + s.random.IntN(3) {
			way := []*domain.Expr{s.exactly(s.random.IntN(len(s.sys.States)))}
			for f, value := range pick(s, s.sys.States) {
				way = append(way, domain.Eq(p.Fluents[f].Next(), domain.Const(p.Fluents[f].Type, value)))
			}
			ways = append(ways, domain.And(way...))
		}
		p.Actions = append(p.Actions, domain.Action{Name: fmt.Sprint("gust", i), Owner: domain.Environment, Changes: p.Fluents, Constraints: []*domain.Expr{domain.Or(ways...)}})
	}
	s.Problem, s.sys = p, testkit.Enumerate(p, true)
}

func TestExplanationsAgreeWithTheDefinition(t *testing.T) {
	seen := make(map[string]int)
	testkit.Check(t, 300, func(t *rapid.T) {
		s := drawScene(t, rapid.Bool().Draw(t, "deterministic"))
		s.addEnvironment()
		d, monitors := define(s.sys, s.Background), s.monitors()
		for range 3 {
			observed := slices.Repeat([]*domain.Expr{domain.True()}, 1+s.random.IntN(len(s.run)))
			for _, stage := range []int{s.random.IntN(len(observed)), len(observed) - 1} {
				observed[stage] = s.exactly(s.random.IntN(len(s.sys.States)))
				if v := pick(s, s.Problem.Fluents); s.random.IntN(2) == 0 {
					observed[stage] = v.Is(pick(s, s.sys.States)[v.Index()])
				}
			}
			want := d.verdict(observed)
			for _, m := range monitors {
				require.Equal(t, want, s.verdict(m, observed), "%T", m)
			}
			if e := want.explanation; e != nil {
				seen[fmt.Sprint("several moves: ", e.Moves > 1)]++
				seen[fmt.Sprint("several stages: ", len(e.Events[0].Stages) > 1)]++
				seen[fmt.Sprint("discrepancy: ", want.discrepancy)]++
			}
		}
	})
	require.Len(t, seen, 6, "%v", seen)
}

// departures follows every run until its first discrepancy. It returns the states of these by
// stage, and whether one of them came about without an exogenous move just before.
func (d *definition) departures() (astray map[int][]int, unaided map[int]bool) {
	astray, unaided = make(map[int][]int), make(map[int]bool)
	var follow func(t int, arrivals []int)
	follow = func(t int, arrivals []int) {
		for _, arrival := range arrivals {
			for _, s := range d.disturbed(arrival) {
				switch {
				case !d.onTrack(t, s):
					astray[t], unaided[t] = append(astray[t], s), unaided[t] || s == arrival
				case t < len(d.Plan):
					follow(t+1, outcomes(d.System, d.Plan[t], s))
				}
			}
		}
	}
	follow(0, d.Initial)
	return astray, unaided
}

func (d *definition) onTrack(stage, s int) bool {
	return slices.ContainsFunc(d.intended, func(run []int) bool { return run[stage] == s })
}

func TestCheckpointsAgreeWithTheDefinition(t *testing.T) {
	seen := make(map[string]int)
	testkit.Check(t, 400, func(t *rapid.T) {
		s := drawScene(t, false)
		if s.random.IntN(2) == 0 {
			s.addEnvironment()
		}
		d := define(s.sys, s.Background)
		astray, unaided := d.departures()
		seen[fmt.Sprint(min(len(astray), 2), " checkpoints")]++
		for _, m := range s.monitors() {
			points, err := m.Checkpoints(context.Background())
			require.NoError(t, err)
			require.Len(t, points, len(astray), "%T", m)
			for i, stage := range slices.Sorted(maps.Keys(astray)) {
				c := points[i]
				require.Equal(t, fmt.Sprint(stage, len(distinct(astray[stage])), !unaided[stage]), fmt.Sprint(c.Stage, c.Count, c.Exogenous), "%T", m)
				state, _ := s.sys.Find(c.State)
				require.Contains(t, astray[stage], state)
				d.requireExample(t, c)
				seen[fmt.Sprint("at the start: ", stage == 0, ", exogenous: ", c.Exogenous)]++
			}
		}
	})
	require.Len(t, seen, 7, "%v", seen)
}

// requireExample checks the intended state and the move of a checkpoint.
func (d *definition) requireExample(t *rapid.T, c backend.Checkpoint) {
	if len(d.intended) == 0 {
		require.Nil(t, c.Intended)
		return
	}
	p := d.Background.Problem
	intended, found := d.Find(c.Intended)
	require.True(t, found && d.onTrack(c.Stage, intended))
	switch {
	case c.Exogenous:
		require.True(t, p.Allows(c.Intended, *c.Move, c.State) && p.Actions[c.Move.Action].Owner == domain.Environment)
	case c.Stage == 0:
		require.Nil(t, c.Move)
	default:
		require.True(t, slices.ContainsFunc(d.intended, func(run []int) bool {
			from := run[c.Stage-1]
			return p.Allows(d.States[from], *c.Move, c.State) && slices.Contains(outcomes(d.System, d.Plan[c.Stage-1], from), intended)
		}))
	}
}
