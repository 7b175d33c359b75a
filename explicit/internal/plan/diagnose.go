package plan

import (
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// This file finds points of failure by the algorithms STATE_DIAGNOSIS and
// HISTORY_DIAGNOSIS of Eiter, Erdem and Faber, which go through the evolutions
// one by one. It uses no BDD.

type monitor struct {
	*backend.Background
	diagram
	intention intention
	matches   map[string]path // the answers of matchT
}

// NewMonitor returns a monitor for a background.
func NewMonitor(b *backend.Background) backend.Monitor {
	return &monitor{Background: b, diagram: newDiagram(b), intention: newIntention(b), matches: make(map[string]path)}
}

func (m *monitor) Diagnose(ctx context.Context, observed []*domain.Expr, wanted backend.Wanted) (*backend.Diagnosis, error) {
	stage := len(observed) - 1
	progress.Report(ctx, progress.Event{Phase: "diagnosis", Iteration: stage})
	e, err := m.evolve(ctx, observed)
	if err != nil {
		return nil, err
	}
	r, candidates, err := m.judge(ctx, e[stage].list, observed, wanted)
	if err != nil || !r.Discrepancy {
		return r, err
	}

	byState, err := m.failures(ctx, e, func(run path, j int) path { return at(j, run[j]) })
	if err != nil {
		return nil, err
	}
	byHistory, err := m.failures(ctx, e, func(run path, j int) path { return run[:j+1] })
	if err != nil {
		return nil, err
	}
	r.StateOriented, r.HistoryOriented = m.point(byState, wanted), m.point(byHistory, wanted)
	if r.HistoryOriented == nil {
		r.Absence, err = m.absence(ctx, e, r)
	}
	if err == nil && wanted.Recovery != backend.NoEffort {
		r.Recovery, err = m.recover(ctx, candidates, byState.states.list, wanted.Recovery)
	}
	return r, err
}

// judge finds the candidates, given where the evolutions end, and whether there is a discrepancy.
func (m *monitor) judge(ctx context.Context, ends []*state, observed []*domain.Expr, wanted backend.Wanted) (r *backend.Diagnosis, candidates []*state, err error) {
	r, candidates = &backend.Diagnosis{Evolves: len(ends) > 0}, ends
	if !r.Evolves {
		if r.Explanation, candidates, err = m.explain(ctx, observed, wanted); err != nil {
			return nil, nil, err
		}
	}
	stage, match := len(observed)-1, m.matchT
	if len(candidates) == 0 {
		var legal stateSet
		if err := m.eachState(ctx, observed[stage], legal.collect); err != nil {
			return nil, nil, err
		}
		candidates = legal.list
		match = func(ctx context.Context, pattern path) (path, error) { return m.findIntended(ctx, pattern, observed) }
	}
	unintended := 0
	for _, s := range candidates {
		intended, err := match(ctx, at(stage, s))
		if err != nil {
			return nil, nil, err
		}
		if intended == nil {
			unintended++
		}
	}
	r.Candidates, r.Unintended = big.NewInt(int64(len(candidates))), big.NewInt(int64(unintended))
	r.Discrepancy = unintended == len(candidates)
	return r, candidates, nil
}

// A failure is the paper's k and PoF_States, with the runs that led to the first of them.
type failure struct {
	stage               int
	states              stateSet
	evolution, intended path
}

// failures is both of the paper's algorithms, which differ only in the pattern
// that they ask an intended trajectory to match at stage j.
func (m *monitor) failures(ctx context.Context, e evolutions, pattern func(run path, j int) path) (f failure, err error) {
	ticker := limit.NewTicker(ctx)
	for run := range m.matchPlan(e) {
		if err := ticker.Tick(); err != nil {
			return f, err
		}
		for j := len(run) - 2; j >= f.stage; j-- {
			intended, err := m.matchT(ctx, pattern(run, j))
			if err != nil {
				return f, err
			}
			if intended == nil {
				continue
			}
			if j > f.stage || f.intended == nil {
				f = failure{stage: j, evolution: slices.Clone(run), intended: intended}
			}
			f.states.add(run[j])
		}
	}
	return f, nil
}

func (m *monitor) point(f failure, wanted backend.Wanted) *backend.FailurePoint {
	if f.intended == nil {
		return nil
	}
	p := &backend.FailurePoint{Stage: f.stage, Count: big.NewInt(int64(len(f.states.list)))}
	for _, s := range f.states.list[:min(len(f.states.list), backend.ListedStates)] {
		p.States = append(p.States, s.values)
	}
	if wanted.Traces {
		p.Evolution, p.Intended = m.trace(f.evolution), m.trace(f.intended)
	}
	return p
}

func (m *monitor) absence(ctx context.Context, e evolutions, r *backend.Diagnosis) (backend.Absence, error) {
	switch {
	case len(e) == 1:
		return backend.AtStageZero, nil
	case r.Explanation != nil:
		return backend.Disturbed, nil
	case !r.Evolves:
		return backend.NoEvolution, nil
	case r.StateOriented != nil:
		return backend.NoMatchingStart, nil
	}
	if some, err := m.matchT(ctx, nil); some == nil || err != nil {
		return backend.NothingIntended, err
	}
	for t, states := range e[:len(e)-1] {
		if slices.ContainsFunc(states.list, func(s *state) bool { return len(m.arcs[origin{t, s}]) > 1 }) {
			return backend.NoMatchingStart, nil
		}
	}
	return backend.NoChance, nil
}

func (m *monitor) recover(ctx context.Context, candidates, failures []*state, effort backend.Effort) (*backend.Recovery, error) {
	if len(candidates) != 1 {
		return &backend.Recovery{Kind: backend.Uncertain}, nil
	}
	budget := backend.Unbounded
	if effort == backend.BoundedEffort {
		budget = tuning.RecoveryTransitions
	}
	for _, aim := range []struct {
		outcome backend.RecoveryKind
		target  *domain.Expr
	}{{backend.Resume, m.oneOf(failures)}, {backend.Replan, m.Problem.Goal}} {
		if aim.target.IsFalse() {
			continue
		}
		switch way, err := Within(ctx, &m.Problem.Domain, backend.Reach(m.oneOf(candidates), aim.target), false, budget); {
		case err != nil:
			return backend.Abandon(err)
		case way != nil:
			return &backend.Recovery{Kind: aim.outcome, Trace: way.Trace}, nil
		}
	}
	return &backend.Recovery{Kind: backend.Hopeless}, nil
}

// oneOf returns the condition that holds in the given states and in no other.
func (m *monitor) oneOf(states []*state) *domain.Expr {
	var cases []*domain.Expr
	for _, s := range states {
		literals := make([]*domain.Expr, len(s.values))
		for i, v := range m.Problem.Fluents {
			literals[i] = v.Is(s.values[i])
		}
		cases = append(cases, domain.And(literals...))
	}
	return domain.Or(cases...)
}
