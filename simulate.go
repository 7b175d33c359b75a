package holdfast

import (
	"cmp"
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/simulate"
	"github.com/holdfast-mc/holdfast/policy"
)

// SimulateOptions say who plays in the runs of a [Simulator], and where they stop.
type SimulateOptions struct {
	// Options serve only to plan for a reactive policy.
	Options

	// Seed decides all that is random.
	Seed uint64

	// Policy, if set, restricts the agent to the moves that it offers.
	Policy *policy.Policy

	// Reactive may be set in place of Policy. PlanBound is then as in [ReactiveOptions].
	Reactive  *ReactivePolicy
	PlanBound int

	// Interference is the chance, from 0 to 1, that the environment moves where the agent could too.
	Interference float64

	// Adversary, if set, is a solution of this model that has its region and does not win. The
	// initial state, the outcomes and the environment's moves are then chosen to defeat the agent.
	Adversary *Solution

	// Until is a formula. A run stops in the first state that satisfies it.
	Until string
}

// A Simulator draws random runs of a model, without listing states or successors.
// It is not safe for concurrent use.
type Simulator struct{ simulatorHandle }

type simulatorHandle = simulate.Handle

// An Ending says why a run stops: "steps", "SimulateOptions.Until", "goal", "hopeless", or a [Cause] other than Loop and GivesUp.
type Ending string

// A Run is a finite trace from an initial state, with the reason why it ends.
type Run struct {
	Trace  *domain.Trace
	Ending Ending

	// Targets holds, by step, those that a reactive policy chose.
	Targets map[int]string
}

// Simulator returns one for m. The same options give the same runs in the same order.
func (m *Model) Simulator(ctx context.Context, opts SimulateOptions) (*Simulator, error) {
	if !(0 <= opts.Interference && opts.Interference <= 1) {
		return nil, errors.New("the chance of interference must be from 0 to 1")
	}
	setting := simulate.Setting{
		Problem: m.Problem(), Interference: opts.Interference, Until: domain.False(), Avoid: cmp.Or(m.goals.Avoid, domain.False()),
	}
	if opts.Until != "" {
		r := load.NewReader(m.Problem())
		setting.Until = r.Condition("SimulateOptions.Until", opts.Until)
		if err := r.Err(ctx); err != nil {
			return nil, err
		}
	}
	var err error
	if setting.Agent, err = m.agent(ctx, opts); err != nil {
		return nil, err
	}
	if setting.Adversary, err = m.adversary(ctx, opts.Adversary); err != nil {
		return nil, err
	}
	return &Simulator{simulate.New(setting, opts.Seed).Handle()}, nil
}

// Run draws the next run, which has at most so many steps.
func (s *Simulator) Run(ctx context.Context, steps int) (*Run, error) {
	r, err := simulate.Of(s).Run(ctx, steps)
	if err != nil {
		return nil, err
	}
	return &Run{Trace: r.Trace, Ending: Ending(r.Ending), Targets: r.Targets}, nil
}

var errTwoPolicies = errors.New("the agent follows one policy, so give a reactive one or another")

func (m *Model) agent(ctx context.Context, opts SimulateOptions) (simulate.Agent, error) {
	switch {
	case opts.Policy != nil && opts.Reactive != nil:
		return nil, errTwoPolicies
	case opts.Reactive != nil:
		return m.reactiveAgent(ctx, opts)
	case opts.Policy == nil:
		return nil, nil
	}
	inner, err := m.own(opts.Policy)
	if err != nil {
		return nil, err
	}
	goal := cmp.Or(m.Problem().Goal, domain.False())
	done, mayRest := goal, goal
	if m.goals.Recur || cmp.Or(Kind(inner.Kind), m.defaultKind(Window{})) == Maintain {
		done = domain.False()
	}
	if m.goals.Else != nil {
		mayRest = domain.Or(goal, m.goals.Else.Condition)
	}
	return simulate.Following(inner, done, mayRest), nil
}

func (m *Model) reactiveAgent(ctx context.Context, opts SimulateOptions) (simulate.Agent, error) {
	methods, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	c, err := m.controller(ctx, methods, opts.Reactive, opts.PlanBound, false)
	if err != nil {
		return nil, err
	}
	if opts.Adversary != nil && !c.Admitted.IsTrue() {
		return nil, errors.New("an adversary chooses among all initial states, so it does not go with a policy that assumes solvable ones")
	}
	automaton, err := c.Automaton(ctx, false)
	return simulate.Reacting(c, automaton), err
}

func (m *Model) adversary(ctx context.Context, s *Solution) (*simulate.Adversary, error) {
	switch {
	case s == nil:
		return nil, nil
	case s.inner == nil || s.inner.Problem != m.Problem() || s.Region == nil:
		return nil, errors.New("an adversary needs a solution of this model, with its region")
	case s.Wins:
		return nil, errors.New("a policy wins, so the environment has no winning strategy to play")
	case !s.inner.IsPlain():
		return nil, errors.New("an adversary plays for one goal of a kind other than recovering, viable and safety, without Goals.Then, Goals.Else and Goals.Recur, and with Goals.Avoid for any kind but weak")
	}
	lost := s.inner.Solved
	return simulate.NewAdversary(ctx, m.Problem(), s.inner.Question, lost, func(ctx context.Context, q backend.Question) (backend.Solution, error) {
		if explainer, ok := lost.(backend.Explainer); ok {
			return explainer.Related(ctx, q)
		}
		return s.inner.Portfolio().Region(ctx, m.Problem(), q)
	})
}
