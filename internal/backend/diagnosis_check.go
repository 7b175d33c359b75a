package backend

import (
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// Check returns an error unless the traces in a result are what they claim to
// be. It cannot tell whether a later point of failure was missed.
func (b *Background) Check(observed []*domain.Expr, r *Diagnosis) error {
	var errs []error
	if p := r.StateOriented; p != nil && p.Evolution != nil {
		errs = append(errs, b.checkPoint(observed, p, p.Stage))
	}
	if p := r.HistoryOriented; p != nil && p.Evolution != nil {
		errs = append(errs, b.checkPoint(observed, p, 0))
	}
	if e := r.Explanation; e != nil && e.Trace != nil {
		errs = append(errs, b.checkExplanation(observed, e))
	}
	if r.Recovery != nil && r.Recovery.Trace != nil {
		steps := r.Recovery.Trace.Steps
		errs = append(errs, b.Problem.Replay(r.Recovery.Trace))
		if !observed[len(observed)-1].Holds(steps[0].State) || r.Recovery.Kind == Replan && !b.Problem.Goal.Holds(steps[len(steps)-1].State) {
			errs = append(errs, errors.New("the recovery starts or ends in the wrong state"))
		}
	}
	return errors.Join(errs...)
}

// checkPoint checks the two runs of a point, which agree from a stage until the point's.
func (b *Background) checkPoint(observed []*domain.Expr, p *FailurePoint, from int) error {
	if err := errors.Join(b.follows(p.Evolution, len(observed)-1), b.follows(p.Intended, len(b.Plan))); err != nil {
		return err
	}
	evolution, intended := p.Evolution.Steps, p.Intended.Steps
	stamped := make(domain.State, len(b.Timeline.Stamps))
	for i, s := range b.Timeline.Stamps {
		stamped[i] = intended[s.Stage].State[s.Fluent.Index()]
	}
	switch {
	case !b.Intention.Holds(stamped) || !b.Problem.Goal.Holds(intended[len(b.Plan)].State):
		return errors.New("the intended trajectory is not intended")
	case !b.Problem.Init.Holds(evolution[0].State) || !slices.EqualFunc(observed, evolution, func(o *domain.Expr, s domain.Step) bool { return o.Holds(s.State) }):
		return errors.New("the evolution does not fit the initial states and the observations")
	case !slices.Equal(p.States[0], evolution[p.Stage].State):
		return errors.New("the evolution misses the point of failure")
	}
	for t := from; t <= p.Stage+1; t++ {
		if slices.Equal(evolution[t].State, intended[t].State) != (t <= p.Stage) {
			return fmt.Errorf("the runs do not part at stage %d", p.Stage)
		}
	}
	return nil
}

// follows checks that a trace is a run of the first steps of the plan.
func (b *Background) follows(t *domain.Trace, steps int) error {
	if len(t.Steps) != steps+1 {
		return errors.New("a run has the wrong length")
	}
	for stage, step := range b.Plan[:steps] {
		if !step.allows(&b.Problem.Domain, t.Steps[stage].Move) {
			return fmt.Errorf("a run leaves the plan at stage %d", stage)
		}
	}
	return b.Problem.Replay(t)
}

// Warnings says what is doubtful about a verdict of no discrepancy.
func (r *Diagnosis) Warnings() []string {
	switch {
	case r.Discrepancy:
	case !r.Evolves && r.Explanation == nil:
		return []string{"the plan cannot produce the observations from an initial state; the intended trajectory that fits starts elsewhere"}
	case r.Unintended.Sign() > 0:
		return []string{fmt.Sprintf("the observations leave %s open, and in %s of them there would be a discrepancy", report.Many(r.Candidates, "state"), r.Unintended)}
	}
	return nil
}
