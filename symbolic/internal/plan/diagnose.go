package plan

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// This file finds points of failure with one set of states for each
// stage of a plan. It enumerates no trajectories and knows no file format.
//
// If E(t) holds the states of the evolutions at stage t, a state-oriented point
// of failure lies in the last E(t) that meets an intended trajectory, and a
// history-oriented one in the last that an intended trajectory reaches from an
// initial state, in agreement with the observations.

type monitor struct {
	*relation.System
	plan      []backend.PlanStep
	steps     specialisation
	rescuer   rescuer
	stages    []stage
	exogenous *relation.Relation // nil without an environment
	course    []progress         // by stage, up to the last observation
}

// A progress holds what the observations up to a stage say about it.
type progress struct {
	observed *domain.Expr
	seen     bdd.BDD // the same as a set
	possible bdd.BDD // the states that the plan may have led to
	faithful bdd.BDD // the configurations among them that an intended trajectory led to all the way

	// evolved holds the possible states that may lead to leadingTo. Both are kept
	// from the last diagnosis, since a new observation seldom changes the far past.
	evolved, leadingTo bdd.BDD
}

// NewMonitor computes the intended trajectories of a background, and returns its monitor.
func NewMonitor(ctx context.Context, b *backend.Background, options encode.Options) (backend.Monitor, error) {
	m := &monitor{plan: b.Plan, steps: specialise(b), rescuer: rescuer{problem: b.Problem, options: options}}
	var err error
	if m.System, err = relation.New(ctx, m.steps.Problem, options); err != nil {
		return nil, err
	}
	duties, registers := schedule(b)
	return m, m.Run(ctx, func() error {
		if err := m.Extend(registers...); err != nil {
			return err
		}
		m.lay(duties)
		return nil
	})
}

func (m *monitor) Diagnose(ctx context.Context, observed []*domain.Expr, wanted backend.Wanted) (r *backend.Diagnosis, err error) {
	err = m.Run(ctx, func() (err error) {
		var candidates, failures bdd.BDD
		answer := func() {
			m.follow(observed)
			r, candidates, failures = m.judge(wanted)
		}
		if !m.promptly(answer) {
			answer()
		}
		if r.Discrepancy && wanted.Recovery != backend.NoEffort {
			r.Recovery, err = m.rescuer.recover(ctx, m.System, candidates, failures, wanted.Recovery)
		}
		return err
	})
	return r, err
}

// promptly tries work without reordering, whose pause would far outlast a usual
// answer, and reports whether it finished within promptSteps.
func (m *monitor) promptly(work func()) bool {
	defer m.Manager.SetAutoReorder(m.Manager.SetAutoReorder(false))
	return m.Manager.Within(tuning.PromptSteps, work)
}

// follow brings the course up to date, from the first stage whose observation is new.
func (m *monitor) follow(observed []*domain.Expr) {
	kept := 0
	for kept < min(len(m.course), len(observed)) && m.course[kept].observed == observed[kept] {
		kept++
	}
	m.course = m.course[:kept]
	for t := kept; t < len(observed); t++ {
		m.Report("diagnosis", t)
		seen := m.Compile(observed[t])
		p := progress{observed: observed[t], seen: seen}
		if t == 0 {
			p.possible = m.Initial().And(seen)
			p.faithful = m.stages[0].enter(p.possible)
		} else {
			p.possible = m.stages[t-1].step.Image(m.course[t-1].possible).And(seen)
			p.faithful = m.proceed(t-1, m.course[t-1].faithful).And(seen)
		}
		p.faithful = p.faithful.And(m.stages[t].intended)
		m.course = append(m.course, p)
	}
}

// evolve makes evolved the states of the evolutions, at every stage.
func (m *monitor) evolve() {
	last := &m.course[len(m.course)-1]
	last.evolved, last.leadingTo = last.possible, bdd.BDD{}
	for t := len(m.course) - 2; t >= 0; t-- {
		if p, next := &m.course[t], m.course[t+1].evolved; p.leadingTo.IsZero() || !p.leadingTo.Equal(next) {
			p.evolved, p.leadingTo = m.stages[t].step.Preimage(next).And(p.possible), next
		}
	}
}

// judge also returns the candidates and the state-oriented points of failure as sets.
func (m *monitor) judge(wanted backend.Wanted) (r *backend.Diagnosis, candidates, failures bdd.BDD) {
	now := len(m.course) - 1
	candidates = m.course[now].possible
	r = &backend.Diagnosis{Evolves: !candidates.IsFalse()}
	if !r.Evolves {
		r.Explanation, candidates = m.explain(wanted)
	}
	onTrack := m.stages[now].onTrack
	if candidates.IsFalse() {
		candidates, onTrack = m.States(m.course[now].observed), m.intendedAsObserved()
	}
	unintended := candidates.Diff(onTrack)
	r.Candidates, r.Unintended = m.Count(candidates), m.Count(unintended)
	r.Discrepancy = unintended.Equal(candidates)
	if !r.Discrepancy {
		return r, candidates, m.Manager.False()
	}
	m.evolve()
	r.StateOriented, failures = m.point(func(t int) bdd.BDD { return m.stages[t].intended }, false, wanted)
	r.HistoryOriented, _ = m.point(func(t int) bdd.BDD { return m.course[t].faithful }, true, wanted)
	if r.HistoryOriented == nil {
		r.Absence = m.absence(r)
	}
	return r, candidates, failures
}

// intendedAsObserved returns the states, at the last observation, of the intended trajectories that agree with all.
func (m *monitor) intendedAsObserved() bdd.BDD {
	var configurations bdd.BDD
	for t, p := range m.course {
		agreeing := m.stages[t].intended.And(p.seen)
		if t > 0 {
			agreeing = agreeing.And(m.proceed(t-1, configurations))
		}
		configurations = agreeing
	}
	return configurations.Exists(m.stages[len(m.course)-1].live)
}

// point finds the last stage at which an evolution is in a matching
// configuration, and returns its states also as a set.
func (m *monitor) point(matching func(t int) bdd.BDD, sharedPast bool, wanted backend.Wanted) (*backend.FailurePoint, bdd.BDD) {
	k := len(m.course) - 2
	for k >= 0 && !m.course[k].evolved.Intersects(matching(k)) {
		k--
	}
	if k < 0 {
		return nil, m.Manager.False()
	}
	states := m.course[k].evolved.AndExists(matching(k), m.stages[k].live)
	p := &backend.FailurePoint{Stage: k, Count: m.Count(states)}
	for state := range m.EachState(states) {
		p.States = append(p.States, state)
		if len(p.States) == backend.ListedStates {
			break
		}
	}
	if wanted.Traces {
		first := m.State(p.States[0])
		intended, evolution := m.intendedThrough(k, first, matching), m.evolutionThrough(k, first)
		if sharedPast {
			copy(evolution, intended[:k])
		}
		p.Intended, p.Evolution = m.trace(intended), m.trace(evolution)
	}
	return p, states
}

// intendedThrough returns the states of an intended trajectory that is in a state
// at stage k, and in matching configurations until then.
func (m *monitor) intendedThrough(k int, state bdd.BDD, matching func(t int) bdd.BDD) []bdd.BDD {
	run := make([]bdd.BDD, len(m.stages))
	choose := func(t int, among bdd.BDD) { run[t] = among.PickCube(m.StateBits.Union(m.stages[t].live)) }
	choose(k, state.And(matching(k)))
	for t := k - 1; t >= 0; t-- {
		choose(t, m.retreat(t, run[t+1]).And(matching(t)))
	}
	for t := k + 1; t < len(run); t++ {
		choose(t, m.proceed(t-1, run[t-1]).And(m.stages[t].intended))
	}
	for t := range run {
		run[t] = run[t].Exists(m.stages[t].live)
	}
	return run
}

// evolutionThrough returns the states of an evolution that is in a state at stage k.
func (m *monitor) evolutionThrough(k int, state bdd.BDD) []bdd.BDD {
	run := make([]bdd.BDD, len(m.course))
	run[k] = state
	for t := k - 1; t >= 0; t-- {
		run[t] = m.stages[t].step.Preimage(run[t+1]).And(m.course[t].evolved).PickCube(m.StateBits)
	}
	for t := k + 1; t < len(run); t++ {
		run[t] = m.stages[t-1].step.Image(run[t-1]).And(m.course[t].evolved).PickCube(m.StateBits)
	}
	return run
}

func (m *monitor) trace(run []bdd.BDD) *domain.Trace {
	steps := make([]domain.Step, len(run))
	for t, state := range run {
		steps[t].State = m.PickState(state)
		if t+1 < len(run) {
			steps[t].Move = m.planned(t, state, run[t+1])
		}
	}
	return &domain.Trace{Steps: steps}
}

// planned returns a move between two sets of states that takes the step at stage t.
func (m *monitor) planned(t int, from, to bdd.BDD) *domain.Move {
	move := m.Move(m.stages[t].step, from, to)
	for v, value := range m.plan[t].Inputs {
		move.Inputs[v.Index()] = value
	}
	move.Action = m.steps.original[move.Action]
	return move
}

func (m *monitor) absence(r *backend.Diagnosis) backend.Absence {
	switch {
	case len(m.course) == 1:
		return backend.AtStageZero
	case r.Explanation != nil:
		return backend.Disturbed
	case !r.Evolves:
		return backend.NoEvolution
	case m.stages[0].intended.IsFalse():
		return backend.NothingIntended
	case r.StateOriented == nil && m.deterministic():
		return backend.NoChance
	}
	return backend.NoMatchingStart
}

// deterministic reports whether each state of an evolution has only one successor under its step.
func (m *monitor) deterministic() bool {
	for t, p := range slices.Backward(m.course[:len(m.course)-1]) {
		pairs := m.stages[t].step.Transitions(p.evolved).Exists(m.InputBits)
		if pairs.Count(m.StateBits.Union(m.NextBits)).Cmp(m.Count(p.evolved)) != 0 {
			return false
		}
	}
	return true
}
