package backend

import (
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// ExplainFault words the fault of a report, which has been confirmed, in one line.
func ExplainFault(p *rules.Policy, q Question, r Verification) string {
	f := r.Fault
	last := len(f.Trace.Steps) - 1
	end := f.Trace.Steps[last].State
	decision := p.Decide(end)
	var reason string
	switch {
	case f.Cause == TooSlow:
		return fmt.Sprintf("from step %d the policy may need more than %s to reach the goal (%d is the least k that works for it)",
			f.From, report.Plural(q.K, "step"), r.Steps)
	case f.Cause == Loop && q.Kind == StrongCyclic:
		reason = fmt.Sprintf("from step %d the policy is caught in a loop, and no outcome leads to the goal", f.From)
	case f.Cause == Loop && q.Kind == Fair && len(p.Problem.Fairness) > 0 && p.Problem.Fairness[0].Counter != nil:
		reason = "the policy can loop for ever, as the loop increments every variable that it decrements"
	case f.Cause == Loop && q.Kind == Fair:
		reason = "the policy can loop for ever on a run that meets every fairness assumption"
	case f.Cause == Loop:
		reason = "the policy can loop for ever without reaching the goal"
	case f.Cause == Impossible:
		reason = fmt.Sprintf("%s chooses %s at step %d, where that action is not possible",
			author(p, decision), p.Describe(decision.Choices[f.Choice], end), last)
	case f.Cause == DeadEnd:
		reason = fmt.Sprintf("step %d is a dead end: the goal does not hold and the agent has no action", last)
	case decision.Rule != rules.NoRule:
		reason = fmt.Sprintf("%s stops at step %d, where the goal does not hold", author(p, decision), last)
	default:
		reason = fmt.Sprintf("no rule applies at step %d, where the goal does not hold", last)
	}
	if q.Kind == Weak {
		return "no run from this initial state reaches the goal; on this one, " + reason
	}
	return reason
}

func author(p *rules.Policy, d rules.Decision) string {
	switch {
	case d.Rule == rules.NoRule:
		return "the policy"
	case p.Rules[d.Rule].At.File == nil:
		return fmt.Sprintf("rule %d", d.Rule+1)
	}
	line, _ := p.Rules[d.Rule].At.Position()
	return fmt.Sprintf("the rule on line %d", line)
}

// Termination names the assumptions of each round: a numeric feature, or the actions that are fair.
func Termination(d *domain.Domain, rounds [][]int) [][]string {
	names := make([][]string, len(rounds))
	for round, assumptions := range rounds {
		for _, i := range assumptions {
			names[round] = append(names[round], assumptionName(d, d.Fairness[i]))
		}
	}
	return names
}

func assumptionName(d *domain.Domain, a domain.Assumption) string {
	const shown = 3
	if a.Counter != nil {
		return a.Counter.String()
	}
	var actions []string
	for _, i := range a.Fair[:min(shown, len(a.Fair))] {
		actions = append(actions, d.Actions[i].String())
	}
	if len(a.Fair) > shown {
		actions = append(actions, "...")
	}
	return "{" + strings.Join(actions, ", ") + "}"
}
