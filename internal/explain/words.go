package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Headline states the defeat in one line, such as "state b cannot be
// 2-maintained (3 is the least k that works)".
func (r *Reason) Headline() string {
	subject := "the initial state below"
	if r.hasNamedStates() {
		subject = "state " + r.name(r.Trace.Steps[0].State)
	}
	switch q := r.Question; {
	case q.Kind != backend.Maintain:
		return fmt.Sprintf("%s has no %s policy", subject, q.Kind)
	case q.K == backend.LeastK:
		return subject + " cannot be k-maintained for any k"
	case r.LeastK == backend.LeastK:
		return fmt.Sprintf("%s cannot be %d-maintained (no k works)", subject, q.K)
	default:
		return fmt.Sprintf("%s cannot be %d-maintained (%d is the least k that works)", subject, q.K, r.LeastK)
	}
}

// hasNamedStates reports whether the one fluent is a list of names, as in a fact file.
func (r *Reason) hasNamedStates() bool {
	return len(r.problem.Fluents) == 1 && r.problem.Fluents[0].Type.Kind == domain.Enum
}

func (r *Reason) name(s domain.State) string {
	return r.problem.FormatValue(r.problem.Fluents[0].Type, s[0])
}

// Lines tells the run, a step a line, and how it ends. The middle of a long one is left out.
func (r *Reason) Lines() []string {
	lines := make([]string, len(r.chancy))
	for i := range lines {
		lines[i] = r.step(i)
	}
	if omitted := len(lines) - tuning.StoryShown; omitted > 1 {
		lines = slices.Replace(lines, tuning.StoryShown/2, tuning.StoryShown/2+omitted, fmt.Sprintf("... %d more steps ...", omitted))
	}
	switch {
	case r.hasNamedStates() && len(lines) > 0:
		lines[len(lines)-1] += r.ending(", where ", ", ")
	case r.hasNamedStates():
		lines = []string{r.ending("there ", "")}
	default:
		first := "start: " + strings.Join(report.Changes(&r.problem.Domain, nil, r.Trace.Steps[0].State), ", ")
		lines = slices.Concat([]string{first}, lines, []string{r.ending("there ", "")})
	}
	isAgents := func(s domain.Step) bool {
		return s.Move != nil && r.problem.Actions[s.Move.Action].Owner == domain.Agent
	}
	if slices.ContainsFunc(r.Trace.Steps, isAgents) {
		lines = append(lines, "(the agent takes a shortest way here; every other policy can be defeated too)")
	}
	return lines
}

func (r *Reason) step(i int) string {
	d, steps := &r.problem.Domain, r.Trace.Steps
	from, to := steps[i].State, steps[r.Trace.Loop].State
	if i+1 < len(steps) {
		to = steps[i+1].State
	}
	var note string
	switch outcome := d.FormatOutcome(&r.Trace, i); {
	case d.Actions[steps[i].Move.Action].Owner == domain.Environment:
		note = " (environment)"
	case outcome != "":
		note = " (" + outcome + ")"
	case r.chancy[i]:
		note = " (one outcome)"
	}
	move := d.FormatMove(*steps[i].Move)
	if r.hasNamedStates() {
		return fmt.Sprintf("%s --%s--> %s%s", r.name(from), move, r.name(to), note)
	}
	changes := "no change"
	if !slices.Equal(from, to) {
		changes = strings.Join(report.Changes(d, from, to), ", ")
	}
	return fmt.Sprintf("%d. %s%s: %s", i+1, move, note, changes)
}

// ending words the end of the run, after one opening if that is about its last state and after another if not.
func (r *Reason) ending(there, then string) string {
	switch r.Ending {
	case Stuck:
		return there + "the agent has no action"
	case Hopeless:
		return there + "the goal is out of reach" + r.missing()
	case TooFar:
		return there + "the agent may need " + report.Plural(r.Distance, "step") + " to reach the goal"
	case Loops:
		if length := len(r.Trace.Steps) - r.Trace.Loop; length > 1 {
			return fmt.Sprintf("%sand the last %d steps may repeat forever", then, length)
		}
		return then + "and this may repeat forever"
	}
	if r.Obstacle != nil {
		return fmt.Sprintf("%sno %s policy reaches even this part of the goal: %s", there, r.Question.Kind, formula.Format(&r.problem.Domain, r.Obstacle))
	}
	return there + "every policy loses, on runs too many to search for an example"
}

func (r *Reason) missing() string {
	if len(r.Missing) == 0 {
		return ""
	}
	return ": nothing leads to " + formula.Format(&r.problem.Domain, r.Missing[0])
}
