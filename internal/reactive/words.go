package reactive

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// Words spells the witnesses of an answer.
type Words struct {
	Policy  *Policy
	Actions Alphabet
}

// Failure says why a run fails.
func (w Words) Failure(r *Run) string {
	last := &r.Legs[len(r.Legs)-1]
	switch r.Cause {
	case NoRule:
		return "no rule gives a target in " + w.Policy.Label(last.From())
	case NoPlan:
		return fmt.Sprintf("no plan leads to the target %s, or to another, from %s", w.target(last), w.Policy.Label(last.From()))
	case Idle:
		return fmt.Sprintf("the plan for the target %s is empty, so the policy can stay outside the goal for ever", w.target(last))
	case Impossible:
		return fmt.Sprintf("the plan %s for the target %s breaks off: %s is not possible", w.plan(last), w.target(last), w.blocked(last))
	case Avoided:
		return "a run meets the condition to avoid, in " + w.class(last.To())
	}
	return "the policy can go round a loop for ever without reaching the goal"
}

// Improper explains a breach of condition (1).
func (w Words) Improper(b *Breach) string {
	return w.edge(b) + ", but from no member of the first to " + w.state(b.To)
}

// Unfaithful explains a breach of condition (2).
func (w Words) Unfaithful(b *Breach) string {
	return w.edge(b) + ", but to no member of the second from " + w.state(b.From)
}

// Unclean explains a stray state.
func (w Words) Unclean(s *Stray) string {
	return fmt.Sprintf("%s is not initial, but has the profile of %s, which is", w.state(s.State), w.state(s.Initial))
}

// Unsound explains how a supplied plan misses its target.
func (w Words) Unsound(l *Leg) string {
	outcome := "may end in " + w.Policy.Label(l.To())
	if l.Blocked() {
		outcome = fmt.Sprintf("may come to %s, where %s is not possible", w.Policy.Label(l.To()), w.blocked(l))
	}
	return fmt.Sprintf("from %s the plan %s for the target %s %s", w.Policy.Label(l.From()), w.plan(l), w.target(l), outcome)
}

// Incomplete names a plan that could have been supplied.
func (w Words) Incomplete(l *Leg) string {
	return fmt.Sprintf("no plan is supplied for the target %s from %s, but %s is one", w.target(l), w.Policy.Label(l.From()), w.plan(l))
}

// NeverFires says why a statement gives no target whatever the run, or nothing if it may.
func (w Words) NeverFires(s Statement, use Use) string {
	var why string
	switch use {
	case Unsatisfied:
		why = "no state satisfies its condition"
	case Hidden:
		why = "the profile never makes its condition sure"
		if unseen := w.unseen(s); unseen != nil {
			why += "; it leaves out " + strings.Join(unseen, ", ")
		}
	case Shadowed:
		why = "wherever its condition is sure, an earlier rule applies or the goal holds"
	default:
		return ""
	}
	return fmt.Sprintf("%s: the rule can never fire, since %s", s.At, why)
}

// unseen names the fluents that the conditions of a statement read, and the profile does not.
func (w Words) unseen(s Statement) (names []string) {
	var conditions, features []*domain.Expr
	for _, c := range w.Policy.Cases(s) {
		conditions = append(conditions, c.When)
	}
	for _, f := range w.Policy.Features() {
		features = append(features, f.Value, f.Known)
	}
	seen := domain.Leaves(features...)
	for _, leaf := range domain.Leaves(conditions...) {
		if name := leaf.Var().Name; !slices.Contains(seen, leaf) && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (w Words) edge(b *Breach) string {
	return fmt.Sprintf("%s leads from %s to %s", w.Actions[b.Action].Name, w.class(b.From), w.class(b.To))
}

// state spells a state of the model, and the latches that are set.
func (w Words) state(s domain.State) string {
	text := "the state " + w.Policy.Problem.FormatState(s)
	if len(w.Policy.Memory) == 0 {
		return text
	}
	memory := domain.Domain{Fluents: w.Policy.Variables()[len(w.Policy.Problem.Fluents):]}
	return text + " with the memory " + memory.FormatState(s[len(w.Policy.Problem.Fluents):])
}

func (w Words) class(s domain.State) string { return "the equalized state " + w.Policy.Label(s) }
func (w Words) target(l *Leg) string        { return w.Policy.Targets[l.Target].Name }
func (w Words) blocked(l *Leg) string       { return w.Actions[l.Plan[len(l.Steps)-1]].Name }
func (w Words) plan(l *Leg) string          { return FormatPlan(w.Actions.Names(l.Plan)) }

// FormatPlan spells a plan, given the names of its actions.
func FormatPlan(names []string) string { return "[" + strings.Join(names, ", ") + "]" }
