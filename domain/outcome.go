package domain

import "strings"

// FormatOutcome names the outcome by which the move of step i of a trace leads to the next
// state. It is empty unless [Domain.OutcomeNames] names one. An action that makes several
// choices has a name for each. Where two outcomes lead to the same state, the first is named.
func (d *Domain) FormatOutcome(t *Trace, i int) string {
	step, next := t.Steps[i], i+1
	if next == len(t.Steps) && t.Loops {
		next = t.Loop
	}
	if len(d.OutcomeNames) == 0 || step.Move == nil || next == len(t.Steps) || d.Actions[step.Move.Action].Effect == nil {
		return ""
	}
	ev := &evaluator{now: step.State, inputs: step.Move.Inputs, next: t.Steps[next].State}
	chosen, _ := ev.produce([]*Effect{d.Actions[step.Move.Action].Effect}, make(map[int]Value))
	var names []string
	for _, outcome := range chosen {
		if name := d.OutcomeNames[outcome]; name != "" {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}
