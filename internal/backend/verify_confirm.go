package backend

import (
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// Confirm replays a fault by the definitions. It checks all that one run can show:
// that the trace is a run of the policy, and that it ends as its cause says.
func (f *Fault) Confirm(p *rules.Policy, q Question) error {
	problem, steps := p.Problem, f.Trace.Steps
	if err := problem.Replay(f.Trace); err != nil {
		return err
	}
	if !problem.Init.Holds(steps[0].State) {
		return errors.New("the trace does not start in an initial state")
	}
	for i, step := range steps {
		alone := q.Kind != Maintain || i >= f.From && (f.Cause == Loop || f.Cause == TooSlow)
		byEnvironment := step.Move != nil && problem.Actions[step.Move.Action].Owner == domain.Environment
		switch {
		case alone && (byEnvironment || problem.Goal.Holds(step.State)):
			return fmt.Errorf("at step %d the trace is in the goal, or the environment acts", i)
		case step.Move == nil && (f.Trace.Loops || i < len(steps)-1):
			return fmt.Errorf("step %d of the trace has no move", i)
		case step.Move != nil && !byEnvironment && !p.Offered(step.State)(*step.Move):
			return fmt.Errorf("the policy does not offer step %d of the trace", i)
		}
	}
	if !f.endsAsStated(p, q) {
		return fmt.Errorf("the trace does not show its cause, %s", f.Cause)
	}
	return nil
}

func (f *Fault) endsAsStated(p *rules.Policy, q Question) bool {
	last := len(f.Trace.Steps) - 1
	end := f.Trace.Steps[last].State
	choices := p.Decide(end).Choices
	switch f.Cause {
	case Loop:
		return f.Trace.Loops && f.From <= f.Trace.Loop
	case TooSlow:
		return !f.Trace.Loops && last-f.From == q.K
	case Impossible:
		return !f.Trace.Loops && f.Choice < len(choices)
	}
	return !f.Trace.Loops && len(choices) == 0 && !p.Problem.Goal.Holds(end)
}
