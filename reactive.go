package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A ReactivePolicy chooses targets by what it can tell of a state, and leaves the
// way there to a planner. It never changes.
type ReactivePolicy struct {
	inner    *reactive.Policy
	warnings []string
}

// ParseReactive reads a reactive policy for m. The name stands for the file in messages.
func (m *Model) ParseReactive(ctx context.Context, name string, content []byte) (*ReactivePolicy, error) {
	file, err := source.Decode(name, content)
	if err != nil {
		return nil, err
	}
	p, warnings, err := policyfile.ReadReactive(ctx, m.read.Original(), file)
	if err != nil {
		return nil, err
	}
	return &ReactivePolicy{p, warnings}, nil
}

// Warnings returns what was doubtful in the file of the policy, one line each.
func (p *ReactivePolicy) Warnings() []string { return slices.Clone(p.warnings) }

// ReactiveOptions say where the plans of a reactive policy come from.
type ReactiveOptions struct {
	Options

	// PlanBound, if it is positive, lets the agent take any conformant plan of at most
	// so many actions, and not only a shortest. Supplied plans are complete up to it.
	PlanBound int

	// Planner supplies the plans. It takes the place of a table in the policy.
	Planner ReactivePlanner

	// Listed is the most equalized states to return.
	Listed int
}

// A ReactivePlanner is the function Reach of a reactive policy.
type ReactivePlanner interface {
	// Reach returns plans, each the names of its actions. It is called once for each
	// target of each reachable equalized state outside the goal, one call at a time.
	Reach(ctx context.Context, from EqualizedState, to ReactiveTarget) ([][]string, error)
}

// A ReactiveTarget is a condition that a reactive policy wants to bring about.
type ReactiveTarget struct {
	Text      string       // as in its rule, with the variables replaced
	Condition *domain.Expr // over a state followed by the memory of the policy
}

// An EqualizedState is a set of states that a reactive policy cannot tell apart.
type EqualizedState struct {
	Label  string
	Known  map[string]domain.Value // the features of the profile that are known, and the memory
	Member domain.State            // one of the states, followed by the memory
	Size   *big.Int
}

// The further causes of the failure of a reactive policy.
const (
	NoPlan Cause = "no-plan" // none of the chosen targets has a plan
	Idle   Cause = "idle"    // a plan is empty, as for a target that holds already
)

// A ReactiveVerification says whether a reactive policy works, and how well its profile fits the model.
type ReactiveVerification struct {
	// Works says that every run of the equalized system reaches the goal once the environment
	// pauses, and meets nothing of Goals.Avoid. Level is then the most plans that this takes.
	Works bool
	Level int

	// Cause, Reason and Run are set if a run fails. That may be so though Works is
	// true, if a plan is not possible in every member of an equalized state.
	Cause  Cause
	Reason string
	Run    []ReactiveDecision
	Loop   int // for the cause Loop, the decision that follows the last

	// Trace is the failing run in the model. If Run is set and Trace is nil, no run of
	// the model fails, and the failure is an artefact of the profile.
	Trace *domain.Trace

	// States counts the states of the model that were sorted into Profiles, and Initial
	// those that runs start in. Equalized counts the pairs of a profile and a memory,
	// and Reachable those that runs of the policy reach.
	States, Initial, Profiles, Equalized, Reachable *big.Int

	// Proper and Faithful are the conditions (1) and (2) of Saribatur and Eiter: for each
	// transition between equalized states, every member of the second has a predecessor
	// in the first, and every member of the first has a successor in the second. Clean
	// says that initial equalized states hold only initial states.
	Proper, Faithful, Clean ReactiveFinding

	// Sound and Complete judge supplied plans in the reachable equalized states, and are
	// nil without such plans.
	Sound, Complete *ReactiveFinding

	// Nodes lists the reachable equalized states of least depth, up to the number
	// asked for, and Edges the execution function between them.
	Nodes []EqualizedNode
	Edges []EqualizedEdge

	// IdleRules lists the rules that apply in no reachable equalized state, and Warnings
	// says why of those that apply in none at all.
	IdleRules []Rule
	Warnings  []string
}

// A ReactiveFinding is a yes, or a no with its witness in words.
type ReactiveFinding struct {
	Holds   bool
	Witness string
}

// A ReactiveDecision is a choice of a reactive policy on a run.
type ReactiveDecision struct {
	Label  string // of the equalized state
	Target string // empty if no rule gives one, or none is chosen
	Plan   []string
	Step   int // of the trace, if there is one

	// Interrupted says that the environment moves before the plan is done, or before one is chosen.
	Interrupted bool
}

// An EqualizedNode is an equalized state that runs of the policy reach.
type EqualizedNode struct {
	EqualizedState
	Depth int // the fewest plans, whole or interrupted, from the start; 0 if it is initial
	Level int // the most plans to the goal; 0 in the goal, and -1 if a run from it fails
}

// An EqualizedEdge holds one of the plans to a target that may lead from one node to another.
type EqualizedEdge struct {
	From, To int
	Target   string
	Plan     []string
}

// VerifyReactive builds the equalized system of a reactive policy, which was read for
// m, and answers the questions about it. A trace in the result has been replayed.
//
// A move of the environment makes the agent drop its plan. Of richer goals it takes
// [Goals.Avoid], which the planner does not heed.
func (m *Model) VerifyReactive(ctx context.Context, p *ReactivePolicy, opts ReactiveOptions) (*ReactiveVerification, error) {
	methods, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	q, err := m.reactiveQuestion(ctx, p, opts)
	if err != nil {
		return nil, err
	}
	a, err := methods.VerifyReactive(ctx, q)
	if err != nil {
		return nil, err
	}
	if !a.Works && a.Failure == nil {
		return nil, fmt.Errorf("%w: a policy fails without a run", ErrInternal)
	}
	v := p.verification(q, a)
	if err := backend.Replay(p.inner.Problem, v.Trace); err != nil {
		return nil, err
	}
	return v, nil
}

func (m *Model) reactiveQuestion(ctx context.Context, p *ReactivePolicy, opts ReactiveOptions) (q reactive.Question, err error) {
	switch {
	case p == nil || p.inner == nil || p.inner.Problem != m.read.Original():
		return q, errors.New("the policy was not read for this model")
	case m.goals.Compound():
		return q, errors.New("Goals.Then, Goals.Else and Goals.Recur do not go with a reactive policy")
	case opts.PlanBound < 0 || opts.Listed < 0:
		return q, errors.New("neither the bound on plans nor the number of states to list can be negative")
	}
	q = reactive.Question{Policy: p.inner, Bound: opts.PlanBound, Avoid: m.goals.Avoid, Listed: opts.Listed}
	if opts.Planner != nil {
		q.Planner = func(from reactive.Class, target int) ([][]string, error) {
			t := p.inner.Targets[target]
			return opts.Planner.Reach(ctx, p.equalized(from), ReactiveTarget{t.Name, t.Condition})
		}
	}
	return q, nil
}

// controller does the planning of a reactive policy, for the equalized states that it reaches or for all.
func (m *Model) controller(ctx context.Context, b backend.Backend, p *ReactivePolicy, planBound int, everywhere bool) (*reactive.Controller, error) {
	q, err := m.reactiveQuestion(ctx, p, ReactiveOptions{PlanBound: planBound})
	if err != nil {
		return nil, err
	}
	return b.ControlReactive(ctx, q, everywhere)
}

func (p *ReactivePolicy) equalized(c reactive.Class) EqualizedState {
	return EqualizedState{Label: p.inner.Label(c.Member), Known: p.inner.Known(c.Member), Member: slices.Clone(c.Member), Size: c.Size}
}

func (p *ReactivePolicy) verification(q reactive.Question, a *reactive.Answer) *ReactiveVerification {
	words := reactive.Words{Policy: p.inner, Actions: a.Actions}
	v := &ReactiveVerification{
		Works: a.Works, Level: a.Level,
		States: a.States, Initial: a.Initial, Profiles: a.Profiles, Equalized: a.Classes, Reachable: a.Reachable,
		Proper: finding(a.Improper, words.Improper), Faithful: finding(a.Unfaithful, words.Unfaithful), Clean: finding(a.Unclean, words.Unclean),
	}
	if q.Supplied() {
		v.Sound, v.Complete = new(finding(a.Unsound, words.Unsound)), new(finding(a.Incomplete, words.Incomplete))
	}
	for _, n := range a.Nodes {
		v.Nodes = append(v.Nodes, EqualizedNode{p.equalized(n.Class), n.Depth, n.Level})
	}
	for _, e := range a.Edges {
		v.Edges = append(v.Edges, EqualizedEdge{e.From, e.To, p.inner.Targets[e.Target].Name, a.Actions.Names(e.Plan)})
	}
	for i, s := range p.inner.Statements {
		if a.Uses[i] != reactive.Fired {
			line, _ := s.At.Position()
			v.IdleRules = append(v.IdleRules, Rule{Number: i + 1, Line: line, Text: strings.Join(strings.Fields(s.At.Text()), " ")})
		}
		if warning := words.NeverFires(s, a.Uses[i]); warning != "" {
			v.Warnings = append(v.Warnings, warning)
		}
	}
	if a.Failure == nil {
		return v
	}
	v.Cause, v.Reason, v.Loop = Cause(a.Failure.Cause), words.Failure(a.Failure), a.Failure.Loop
	steps := make([]int, len(a.Failure.Legs))
	if a.Failure.Concrete {
		v.Trace, steps = p.inner.Trace(a.Failure)
	}
	for i, leg := range a.Failure.Legs {
		d := ReactiveDecision{Label: p.inner.Label(leg.From()), Plan: a.Actions.Names(leg.Plan), Step: steps[i], Interrupted: leg.Interrupted}
		if leg.Target != reactive.NoTarget {
			d.Target = p.inner.Targets[leg.Target].Name
		}
		v.Run = append(v.Run, d)
	}
	return v
}

func finding[W any](witness *W, explain func(*W) string) ReactiveFinding {
	if witness == nil {
		return ReactiveFinding{Holds: true}
	}
	return ReactiveFinding{Witness: explain(witness)}
}
