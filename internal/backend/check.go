package backend

import (
	"context"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Logic classifies specifications.
type Logic uint8

// The kinds of specification.
const (
	CTL Logic = iota
	LTL
	Invariant // an Atom, which may use inputs and next values
	ComputeMin
	ComputeMax
	Reachable // an Atom, like an invariant; it has no trace
	PSL       // has no formula, and is reported as skipped
)

// A Spec is one question about a model.
type Spec struct {
	Kind     Logic
	Name     string // if the user gave one
	Instance string // the module instance that declares it; empty at the top
	Text     string
	At       source.Span

	Formula *ctl.Formula // for ComputeMin and ComputeMax, the CTL formula of the start
	Final   *ctl.Formula // for those two, the CTL formula of the end
}

// Fairness restricts the paths that count. Its conditions may use inputs, which
// then speak of the move that leaves a state.
type Fairness struct {
	Justice    []*domain.Expr // each holds infinitely often
	Compassion []Compassion   // binds LTL only
}

// Compassion says that if If holds infinitely often, so does Then.
type Compassion struct{ If, Then *domain.Expr }

// A Checking is a system with the specifications that will be asked of it.
type Checking struct {
	Problem  *domain.Problem
	Fairness Fairness
	Specs    []Spec
	// Offers, if not nil, holds for each action the condition on fluents and inputs
	// under which a policy offers it. Only a quantifier with AllActions ranges over
	// the other moves, under the fairness and the dead ends of the whole system.
	Offers []*domain.Expr
}

// A Checker answers specifications about one system. What it learns for one serves
// the next, even if that call was cut short. It is not safe for concurrent use.
//
// A path is infinite. If the domain says DeadEndsRepeat, a state without a move
// steps to itself, with every input at its first value; otherwise it lies on no
// path. A path is fair if it meets each justice condition infinitely often, and each
// [domain.Assumption] of the domain. A state is fair if a fair path starts there.
//
//   - CTL holds if it does in every fair initial state; quantifiers range over fair paths.
//   - LTL holds if it does on every fair, compassionate path from an initial state.
//   - An invariant ignores fairness. It holds if it does in every reachable state or,
//     if it uses inputs or next values, on every step from one.
//   - Reachable holds if the opposite is no invariant.
//   - COMPUTE looks at reachable fair states only. MIN is the least number of steps from a
//     start to an end, or infinite. MAX is undefined without a start or without an end, and
//     otherwise the most states that a run from a start can visit before it meets an end.
type Checker interface {
	// Check answers a specification of any kind but PSL. With witness, a true
	// existential CTL formula comes with a trace that shows it.
	Check(ctx context.Context, spec Spec, witness bool) (Outcome, error)

	// Findings looks for what could make a verdict vacuous.
	Findings(ctx context.Context) (Findings, error)
}

// An Outcome is the answer to a specification.
type Outcome struct {
	Holds bool  // true for every COMPUTE
	Value Delay // of a COMPUTE

	// Trace starts in an initial state. It is a counterexample, which every
	// failure has, or else a witness. That of an invariant is a shortest one, and
	// that of an LTL formula is a lasso. That of a CTL formula follows the
	// formula for as long as one path can, so it may be a single state.
	Trace *domain.Trace

	// Culprit is the innermost subformula that a counterexample shows to be at
	// fault, with its step. It is false there, unless it stands under a negation.
	Culprit ctl.Claim
}

// A Delay is a number of steps, or one of two constants.
type Delay int

// The delays that are no number.
const (
	Infinite  Delay = -1
	Undefined Delay = -2
)

// Findings are facts about a system that its verdicts do not show.
type Findings struct {
	NoInitialStates bool

	// NoFairStates says that there are initial states and none is fair, so that
	// every CTL and LTL formula holds.
	NoFairStates bool

	// Deadlock is a run to a state without a move, if there is one: a shortest run,
	// unless that is much harder to find. It is reported whether or not dead ends repeat.
	Deadlock *domain.Trace
}

// Warnings words the findings about a domain.
func (f Findings) Warnings(d *domain.Domain) (warnings []string) {
	warn := func(applies bool, warning string) {
		if applies {
			warnings = append(warnings, warning)
		}
	}
	warn(f.NoInitialStates, "there are no initial states, so every specification holds")
	warn(f.NoFairStates, "there are no fair states: no infinite, fair path leaves an initial state, so every CTL and LTL specification holds")
	warn(f.Deadlock != nil && d.DeadEndsRepeat, "a deadlock is reachable: a state without a move, which repeats forever")
	warn(f.Deadlock != nil && !d.DeadEndsRepeat, "a deadlock is reachable: CTL and LTL speak of infinite paths only, and ignore the runs that end there")
	return warnings
}
