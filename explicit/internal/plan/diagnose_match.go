package plan

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A requirement is a conjunct of the intention, with the stages it spans.
type requirement struct {
	condition   *domain.Expr
	first, last int
}

// An intention is checked stage by stage, as a trajectory grows.
type intention struct {
	due        [][]requirement // by their last stage
	stamped    [][]int         // by stage, the variables of the timeline that belong to it
	remembered [][]int         // by stage, the earlier variables that later requirements read
	start      *domain.Expr    // what it says of the first state alone
}

func newIntention(b *backend.Background) intention {
	stages, stamps := len(b.Plan)+1, b.Timeline.Stamps
	in := intention{due: make([][]requirement, stages), stamped: make([][]int, stages), remembered: make([][]int, stages)}
	needed := make([]int, len(stamps))
	for _, condition := range b.Intention.Conjuncts() {
		leaves := domain.Leaves(condition)
		r := requirement{condition: condition, first: stages}
		for _, leaf := range leaves {
			stage := stamps[leaf.Var().Index()].Stage
			r.first, r.last = min(r.first, stage), max(r.last, stage)
		}
		for _, leaf := range leaves {
			needed[leaf.Var().Index()] = max(needed[leaf.Var().Index()], r.last)
		}
		in.due[r.last] = append(in.due[r.last], r)
	}
	for i, stamp := range stamps {
		in.stamped[stamp.Stage] = append(in.stamped[stamp.Stage], i)
		for t := stamp.Stage + 1; t < needed[i]; t++ {
			in.remembered[t] = append(in.remembered[t], i)
		}
	}
	var start []*domain.Expr
	unstamp := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return stamps[leaf.Var().Index()].Fluent.Expr() })
	for _, r := range in.due[0] {
		start = append(start, unstamp(r.condition))
	}
	in.start = domain.And(start...)
	return in
}

// at returns the pattern that fixes one stage.
func at(stage int, s *state) path { return append(make(path, stage), s) }

// matchT is the paper's match_T: it returns an intended trajectory that agrees
// with a pattern, in which nil stands for any state, or nil if there is none.
func (m *monitor) matchT(ctx context.Context, pattern path) (path, error) {
	key := pattern.key()
	found, known := m.matches[key]
	if known {
		return found, nil
	}
	found, err := m.findIntended(ctx, pattern, nil)
	if err == nil {
		m.matches[key] = found
	}
	return found, err
}

// findIntended is matchT for a trajectory that also agrees with some observations. It tries
// all the legal states as starts only as a last resort: they are often too many to list,
// where the states that a plan passes are few.
func (m *monitor) findIntended(ctx context.Context, pattern path, observed []*domain.Expr) (path, error) {
	if last := len(pattern) - 1; last >= 0 {
		fixed := slices.IndexFunc(pattern, func(s *state) bool { return s != nil })
		w := m.newWalk(ctx, pattern, observed, fixed)
		switch found, err := w.extend(fixed, pattern[fixed]); {
		case err != nil || !found:
			return nil, err
		case fixed == 0:
			return w.path, nil
		}
	}
	w := m.newWalk(ctx, pattern, observed, 0)
	for _, starts := range []*domain.Expr{m.Problem.Init, domain.Not(m.Problem.Init)} {
		var found bool
		err := m.eachState(ctx, domain.And(starts, m.intention.start), func(s *state) (more bool, err error) {
			found, err = w.extend(0, s)
			return !found, err
		})
		if found || err != nil {
			return w.path, err
		}
	}
	return nil, nil
}

// A walk is a depth-first search for an intended trajectory.
type walk struct {
	*monitor
	ctx      context.Context
	ticker   *limit.Ticker
	pattern  path
	observed []*domain.Expr
	from     int // requirements that reach back before this stage are waived
	path     path
	values   domain.State // of the timeline along path
	failed   map[position]bool
}

// A position is all that the rest of a walk depends on.
type position struct {
	stage  int
	state  *state
	memory string
}

func (m *monitor) newWalk(ctx context.Context, pattern path, observed []*domain.Expr, from int) *walk {
	return &walk{
		monitor: m, ctx: ctx, ticker: limit.NewTicker(ctx), pattern: pattern, observed: observed, from: from,
		path: make(path, len(m.Plan)+1), values: make(domain.State, len(m.Timeline.Stamps)), failed: make(map[position]bool),
	}
}

// extend reports whether the path so far can go on through s at a stage, and completes it if so.
func (w *walk) extend(stage int, s *state) (bool, error) {
	if err := w.ticker.Tick(); err != nil || !w.enter(stage, s) {
		return false, err
	}
	if stage == len(w.Plan) {
		return w.Problem.Goal.Holds(s.values), nil
	}
	var memory []byte
	for _, i := range w.intention.remembered[stage] {
		memory = fmt.Appendln(memory, w.values[i])
	}
	here := position{stage, s, string(memory)}
	if w.failed[here] {
		return false, nil
	}
	arcs, err := w.successors(w.ctx, stage, s)
	for _, a := range arcs {
		if found, err := w.extend(stage+1, a.to); found || err != nil {
			return found, err
		}
	}
	w.failed[here] = true
	return false, err
}

// enter puts s on the path, and reports whether the pattern, the observations and the requirements that are due allow it.
func (w *walk) enter(stage int, s *state) bool {
	if stage < len(w.pattern) && w.pattern[stage] != nil && w.pattern[stage] != s {
		return false
	}
	if stage < len(w.observed) && !w.observed[stage].Holds(s.values) {
		return false
	}
	w.path[stage] = s
	for _, i := range w.intention.stamped[stage] {
		w.values[i] = s.values[w.Timeline.Stamps[i].Fluent.Index()]
	}
	return !slices.ContainsFunc(w.intention.due[stage], func(r requirement) bool {
		return r.first >= w.from && !r.condition.Holds(w.values)
	})
}

// evolutions holds, for each stage, the states that some evolution is in.
type evolutions []*stateSet

// evolve follows the plan from the initial states through the observations, and
// then drops the states that do not lead to the last.
func (m *monitor) evolve(ctx context.Context, observed []*domain.Expr) (evolutions, error) {
	e := evolutions{{}}
	if err := m.eachState(ctx, domain.And(m.Problem.Init, observed[0]), e[0].collect); err != nil {
		return nil, err
	}
	for t, observation := range observed[1:] {
		e = append(e, &stateSet{})
		for _, s := range e[t].list {
			arcs, err := m.successors(ctx, t, s)
			if err != nil {
				return nil, err
			}
			for _, a := range arcs {
				if observation.Holds(a.to.values) {
					e[t+1].add(a.to)
				}
			}
		}
	}
	for t := len(e) - 2; t >= 0; t-- {
		kept := &stateSet{}
		for _, s := range e[t].list {
			if slices.ContainsFunc(m.arcs[origin{t, s}], func(a arc) bool { return e[t+1].has[a.to] }) {
				kept.add(s)
			}
		}
		e[t] = kept
	}
	return e, nil
}

// matchPlan is the paper's match_Plan: it yields every evolution, in a slice that it reuses.
func (m *monitor) matchPlan(e evolutions) func(yield func(path) bool) {
	return func(yield func(path) bool) {
		run := make(path, len(e))
		var extend func(t int, s *state) (stopped bool)
		extend = func(t int, s *state) bool {
			run[t] = s
			if t == len(e)-1 {
				return !yield(run)
			}
			return slices.ContainsFunc(m.arcs[origin{t, s}], func(a arc) bool { return e[t+1].has[a.to] && extend(t+1, a.to) })
		}
		for _, s := range e[0].list {
			if extend(0, s) {
				return
			}
		}
	}
}
