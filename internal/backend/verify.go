package backend

import (
	"fmt"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file states what it means for a policy to win and the shape of the
// answer, so that the ways to verify one can be used and compared alike. It
// explores nothing.
//
// A run starts in an initial state and takes any move that the policy offers. For
// the kind maintain it may also take any move of the environment, and goes on past
// the goal. For the other kinds it ends at the goal. The closure holds the states
// of all runs.
//
// A state of the closure is stuck if the policy is consulted there and offers a
// choice with no possible move, or if it is no goal and the policy offers nothing.
//
//   - weak: from each initial state some run reaches the goal.
//   - strong-cyclic: no state is stuck, and from each some run reaches the goal.
//   - strong: no state is stuck, and every run reaches the goal.
//   - maintain: no state is stuck, and from each the policy alone surely reaches
//     the goal within k steps.
//   - fair: no state is stuck, and no infinite run meets the problem's fairness.

// A Cause is a way in which a policy fails.
type Cause string

// The causes. The first three are the ways to be stuck.
const (
	NoRule     Cause = "no-rule"    // the policy offers nothing, though the agent could act
	DeadEnd    Cause = "dead-end"   // the policy offers nothing, and the agent cannot act
	Impossible Cause = "impossible" // the policy offers a choice with no possible move
	Loop       Cause = "loop"       // a run goes round without reaching the goal
	TooSlow    Cause = "too-slow"   // the goal takes more than k steps
	Avoided    Cause = "avoided"    // a run meets the condition to avoid
	GivesUp    Cause = "gives-up"   // the goal to try for is within reach, and no run reaches it
)

// A Fault is a run on which a policy fails.
type Fault struct {
	Cause Cause
	// Reason words the fault in one line. A verifier of one goal leaves that to [ExplainFault].
	Reason string

	// Trace ends in the stuck state, or loops, or ends k steps after From and outside the goal.
	Trace *domain.Trace

	// From is, for Loop and TooSlow, the step from which the policy acts alone.
	From int

	// Choice is, for Impossible, an index in the choices of the last state's decision.
	Choice int
}

// A Verification is the answer to whether a policy wins.
type Verification struct {
	Fault *Fault // nil if the policy wins
	// Method names how the verdict was reached.
	Method string

	// States is the size of the closure. If it is nil the closure was not computed,
	// and the fields below say nothing but the Steps that LeastK asks for.
	States *big.Int

	// Steps is the distance to the goal: for weak and strong-cyclic the shortest
	// from the farthest initial state, for strong the longest, and for maintain the
	// longest from any state of the closure, which is the least k that works. It is
	// set if the policy wins or is TooSlow, and is -1 for an objective.
	Steps int

	// Rounds lists, if a policy is fair, the assumptions that end its loops: first
	// those that no loop suspends, then those that the remaining loops do not, and so on.
	Rounds [][]int

	// Fired marks the rules that apply in some state of the closure where the policy is consulted.
	Fired []bool
}

// Sieved returns the report on a policy with no stuck state, given how its loops end or a fair run that does not.
func Sieved(rounds [][]int, endless *domain.Trace) Verification {
	if endless == nil {
		return Verification{Rounds: rounds}
	}
	return Verification{Fault: &Fault{Cause: Loop, Trace: endless, From: endless.Loop}}
}

// AvoidedAt returns the fault of a run that ends in a state to avoid.
func AvoidedAt(t *domain.Trace) *Fault {
	return &Fault{Cause: Avoided, Reason: fmt.Sprintf("step %d meets the condition to avoid", len(t.Steps)-1), Trace: t}
}

// UnsafeAt returns the fault of a run that ends in a state to avoid, or else in a dead end.
func UnsafeAt(t *domain.Trace, avoid *domain.Expr) *Fault {
	last := len(t.Steps) - 1
	if avoid.Holds(t.Steps[last].State) {
		return AvoidedAt(t)
	}
	return &Fault{Cause: DeadEnd, Reason: fmt.Sprintf("step %d is a dead end, where the run must go on", last), Trace: t}
}
