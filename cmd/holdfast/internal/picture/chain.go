package picture

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// addRun adds a node for each of the columns, from a step on, that a trace has.
func (g *Graph) addRun(d *domain.Domain, t *domain.Trace, from int, columns []column, notes map[int]string) {
	previous, loop := -1, LeftOut
	for _, c := range columns {
		if c.Step < from || c.Step >= len(t.Steps) {
			continue
		}
		if previous >= 0 {
			g.link(d, t, len(g.Nodes)-1, previous, c.Step, len(g.Nodes))
		}
		var before domain.State
		if c.Step > 0 {
			before = t.Steps[c.Step-1].State
		}
		if c.LoopStart {
			loop = len(g.Nodes)
		}
		label := append([]string{fmt.Sprint("step ", c.Step)}, report.Changes(d, before, t.Steps[c.Step].State)...)
		g.Nodes = append(g.Nodes, Node{Label: label, Note: notes[c.Step], Level: NoLevel, Start: c.Step == 0})
		previous = c.Step
	}
	if t.Loops {
		g.link(d, t, len(g.Nodes)-1, previous, previous+1, loop)
	}
}

// addBranch adds the part of a trace that follows the node, and column, at which it leaves the first run.
func (g *Graph) addBranch(d *domain.Domain, t *domain.Trace, fork int, columns []column, notes map[int]string) {
	first, step := len(g.Nodes), columns[fork].Step
	g.Nodes[fork].Note = notes[step]
	g.addRun(d, t, step+1, columns, notes)
	if len(g.Nodes) > first {
		g.link(d, t, fork, step, columns[fork+1].Step, first)
		g.Nodes[fork].Outcomes[len(g.Nodes[fork].Outcomes)-1].Failing = true
	}
}

// link joins the node of one step to that of a later one.
func (g *Graph) link(d *domain.Domain, t *domain.Trace, from, step, later, to int) {
	move := moveAt(d, t, step)
	if later > step+1 {
		move = "(" + report.Plural(later-step, "step") + ")"
	}
	g.Nodes[from].Outcomes = append(g.Nodes[from].Outcomes, Outcome{Move: move, To: to})
}

// Sequence draws a plan that has no one run, as it is meant for many.
func Sequence(moves []string) *Graph {
	g := &Graph{}
	for step := range min(len(moves)+1, MaxNodes) {
		n := Node{Label: []string{fmt.Sprint("step ", step)}, Level: len(moves) - step, Start: step == 0, Goal: step == len(moves)}
		if !n.Goal {
			n.Outcomes = []Outcome{{Move: moves[step], Changes: "any outcome", To: step + 1}}
		}
		g.Nodes = append(g.Nodes, n)
	}
	g.Scale = "the steps that remain"
	if len(moves) >= MaxNodes {
		g.Nodes[MaxNodes-1].Outcomes[0].To = LeftOut
		g.Remarks = []string{fmt.Sprintf("Shown: the first %d of %d steps.", MaxNodes, len(moves))}
	}
	return g
}
