package simulate

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// An Ending says why a run stops. It is empty while the run goes on.
type Ending string

// The endings.
const (
	OutOfSteps Ending = "steps"    // it is as long as was asked
	Until      Ending = "until"    // the condition to stop at holds
	Avoided    Ending = "avoided"  // the condition to avoid holds
	AtGoal     Ending = "goal"     // the policy rests in the goal, and the environment has no move
	DeadEnd    Ending = "dead-end" // no move is possible, or none of the agent's where a policy must act

	NoRule     Ending = "no-rule"    // outside the goal the policy offers nothing, though the agent could act
	Impossible Ending = "impossible" // what the policy offers is not possible
	NoPlan     Ending = "no-plan"    // none of the targets of a reactive policy has a plan
	Idle       Ending = "idle"       // the plan of a reactive policy is empty

	Hopeless Ending = "hopeless" // the adversary has put the goal out of reach
	TooSlow  Ending = "too-slow" // the adversary has paused for k steps, all outside the goal
)

// A Position is the end of a run so far. It never changes, so runs can share their beginnings.
type Position struct {
	// State is one of the model, followed by the memory of the agent.
	State domain.State
	Step  int

	// Before and Option say how the run came here. Before is nil at the start.
	Before *Position
	Option Option
}

// An Option is a move, with what the agent means by it.
type Option struct {
	Move   domain.Move
	Intent Intent
}

// An Intent is what a move of a reactive policy is for. The zero value is that of any other move.
type Intent struct {
	Target string // if the move begins a plan
	Rest   int    // stands for what is left of the plan, and is 0 if nothing is
}

// recurs reports whether the run has been in its last state before.
func (p *Position) recurs() bool {
	for q := p.Before; q != nil; q = q.Before {
		if slices.Equal(q.State, p.State) {
			return true
		}
	}
	return false
}

// A Run is a trace of the model, with the reason why it ends.
type Run struct {
	Trace  *domain.Trace
	Ending Ending

	// Targets holds, by step, those that a reactive policy chose.
	Targets map[int]string
}

// RunTo returns the run that ends in a position.
func (s *Simulator) RunTo(end *Position, ending Ending) *Run {
	steps, targets := make([]domain.Step, end.Step+1), make(map[int]string)
	for at := end; at != nil; at = at.Before {
		steps[at.Step].State = s.StateAt(at)
		if at.Before == nil {
			break
		}
		steps[at.Step-1].Move = new(at.Option.Move)
		if target := at.Option.Intent.Target; target != "" {
			targets[at.Step-1] = target
		}
	}
	return &Run{Trace: &domain.Trace{Steps: steps}, Ending: ending, Targets: targets}
}

// StateAt returns the state of the model in a position.
func (s *Simulator) StateAt(at *Position) domain.State {
	return slices.Clip(at.State[:len(s.Problem.Fluents)])
}
