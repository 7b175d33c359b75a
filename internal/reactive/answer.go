package reactive

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Question says where the plans of a policy come from, and how much to list.
type Question struct {
	Policy *Policy

	// Bound, if it is positive, asks for all conformant plans of at most so many
	// actions, and not for the shortest. Supplied plans are complete up to it.
	Bound int

	// Planner, if it is set, supplies the plans in place of the table. It is asked
	// once for each target of each reachable class outside the goal.
	Planner func(from Class, target int) ([][]string, error)

	// Avoid is a condition that no state of a run may meet, or nil. The planner does not know it.
	Avoid *domain.Expr

	// Listed bounds the classes of the graph.
	Listed int
}

// Supplied reports whether the plans are the user's.
func (q Question) Supplied() bool { return q.Planner != nil || len(q.Policy.Table) > 0 }

// Avoided returns the condition to avoid, which is false if there is none.
func (q Question) Avoided() *domain.Expr { return cmp.Or(q.Avoid, domain.False()) }

// ErrNoStart means that a policy has no initial state to be judged from.
var ErrNoStart = errors.New("the model has no initial state, or none that the policy assumes, so there is nothing to verify or to run")

// A Class is an equalized state.
type Class struct {
	Member domain.State
	Size   *big.Int
}

// An Answer says all about a policy. Each witness is nil if there is none.
type Answer struct {
	Actions Alphabet

	// States and Profiles count without regard to memory; Initial counts states.
	States, Initial, Profiles *big.Int

	// Classes counts all classes, and Reachable those that runs of the policy reach.
	// The agent rests in a class that satisfies the goal.
	Classes, Reachable *big.Int

	// Works says that from each reachable class every run without the environment reaches
	// the goal, and that none meets the condition to avoid. Level is then the most plans that one takes.
	Works bool
	Level int

	// Failure is a failing run of the model, or else of the equalized system.
	Failure *Run

	Improper, Unfaithful *Breach // of the conditions (1) and (2)
	Unclean              *Stray

	// Unsound is a supplied plan that may miss its target, and Incomplete a
	// conformant plan to a target for which none was supplied.
	Unsound, Incomplete *Leg

	// Uses says what becomes of each statement of the policy.
	Uses []Use

	// Nodes lists reachable classes by depth, and Edges all the edges between them.
	Nodes []Node
	Edges []Edge
}

// A Use says how near a statement comes to giving a target; the later, the nearer.
type Use uint8

// The uses.
const (
	Unsatisfied Use = iota // no state satisfies a condition of it
	Hidden                 // a state does, but no class
	Shadowed               // a class does, but each such is in the goal or has an earlier rule
	Unreached              // it applies in a class, but in none that is reachable
	Fired
)

// A Cause is a way in which a run fails.
type Cause string

// The causes.
const (
	NoRule     Cause = "no-rule"    // no rule gives a target
	NoPlan     Cause = "no-plan"    // none of the targets has a plan
	Idle       Cause = "idle"       // a plan is empty, so the policy may stay for ever
	Impossible Cause = "impossible" // an action of a plan is not possible
	Avoided    Cause = "avoided"    // a state meets the condition to avoid
	Loop       Cause = "loop"
)

// A Run is a sequence of legs, of which the last fails or closes a loop. The environment has no part in the loop.
type Run struct {
	Cause Cause
	Legs  []Leg
	Loop  int // for the cause Loop, the leg that follows the last

	// Concrete says that this is a run of the model. Otherwise each state only stands for its class.
	Concrete bool
}

// A Leg is one decision of a policy and what comes of it.
type Leg struct {
	Target int // NoTarget if no rule gives one, or the leg is over before the agent decides
	Plan   []int

	// Steps holds the state of the decision and the state after each action. It ends early where an
	// action is not possible, at a state to avoid, and if the leg is interrupted. Only a concrete run has moves.
	Steps []domain.Step

	// Interrupted says that the last transition is the environment's.
	Interrupted bool
}

// NoTarget is the target of a leg in which no rule applies.
const NoTarget = -1

// From returns the state of the decision.
func (l *Leg) From() domain.State { return l.Steps[0].State }

// To returns the last state.
func (l *Leg) To() domain.State { return l.Steps[len(l.Steps)-1].State }

// Blocked reports whether the agent has actions of the plan left in the last state.
func (l *Leg) Blocked() bool { return !l.Interrupted && len(l.Steps) <= len(l.Plan) }

// A Breach is an edge between two classes that does not hold for one of their members.
type Breach struct {
	Action int

	// For condition (1), no member of the class of From leads to To. For
	// condition (2), From leads to no member of the class of To.
	From, To domain.State
}

// A Stray is a state that is not initial, in the class of one that is.
type Stray struct{ State, Initial domain.State }

// A Node is a reachable class.
type Node struct {
	Class
	Depth int // the fewest legs from an initial class
	Level int // the most plans to the goal, or NoLevel
}

// NoLevel is the level of a class from which some run fails.
const NoLevel = -1

// An Edge holds one of the plans to a target that may lead from one node to another.
type Edge struct {
	From, To, Target int
	Plan             []int
}

// Trace returns a concrete run as one of the model, with the step at which each leg starts.
func (p *Policy) Trace(r *Run) (trace *domain.Trace, starts []int) {
	trace = &domain.Trace{Loops: r.Cause == Loop}
	for i, leg := range r.Legs {
		starts = append(starts, len(trace.Steps))
		steps := leg.Steps
		if trace.Loops || i+1 < len(r.Legs) {
			steps = steps[:len(steps)-1]
		}
		for _, step := range steps {
			trace.Steps = append(trace.Steps, domain.Step{State: p.Forget(step.State), Move: step.Move})
		}
	}
	if trace.Loops {
		trace.Loop = starts[r.Loop]
	}
	return trace, starts
}
