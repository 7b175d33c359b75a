package picture

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// An Aim says what a policy is for, which decides where its runs end and what a level is.
type Aim struct {
	Kind     backend.Kind
	Recur    bool // runs go on from the goal
	NoLevels bool // the steps to the goal of the problem do not say whether a run succeeds
}

// A Portrait shows a policy.
type Portrait struct {
	Rules    *RuleList
	Graph    *Graph     // the runs near their start, or near the end of a failing one
	Overview *Overview  // nil if the graph is whole and clear
	Sizes    []*big.Int // the states at each level, unless they are too many to count
}

// Policy follows the runs of a policy, and first a failing one if there is one.
func Policy(ctx context.Context, p *rules.Policy, aim Aim, failing *domain.Trace) (*Portrait, error) {
	var run []domain.State
	centre := "the start"
	if failing != nil {
		centre = "the end of the failing run"
		for _, step := range failing.Steps[max(0, len(failing.Steps)-MaxNodes/2):] {
			run = append(run, step.State)
		}
	}
	c, err := explore(ctx, p, aim, run)
	if err != nil {
		return nil, err
	}
	taken := c.taken(failing)
	portrait := &Portrait{Rules: c.ruleList(), Graph: c.graph(centre, taken), Sizes: c.rings()}
	if len(c.states) > MaxNodes || len(portrait.Graph.arcs()) > maxClearArcs {
		portrait.Overview = c.overview(min(max(len(run), 1), len(c.states)), taken)
	}
	return portrait, nil
}

// graph draws the first states.
func (c *closure) graph(centre string, taken map[[2]int]bool) *Graph {
	kept := &selection{places: map[int]int{}}
	for id := range min(len(c.states), MaxNodes) {
		kept.add(id)
	}
	g := &Graph{Scale: c.scale()}
	var states []domain.State
	for _, id := range kept.ids {
		states = append(states, c.state(id))
		g.Nodes = append(g.Nodes, c.node(id, kept, taken))
	}
	switch {
	case !c.whole:
		g.Remarks = append(g.Remarks, fmt.Sprintf("The runs are too many to follow, so a grey state has no known level. Shown: %s near %s, of at least %d.",
			report.Plural(len(g.Nodes), "state"), centre, len(c.states)))
	case len(g.Nodes) < len(c.states):
		g.Remarks = append(g.Remarks, fmt.Sprintf("Shown: the %d states nearest to %s. The other %d are left out.", len(g.Nodes), centre, len(c.states)-len(g.Nodes)))
	}
	g.label(&c.policy.Problem.Domain, states)
	return g
}

// taken returns the pairs of states that follow one another in a trace, which may be nil.
func (c *closure) taken(t *domain.Trace) map[[2]int]bool {
	if t == nil {
		return nil
	}
	steps, pairs := t.Steps, map[[2]int]bool{}
	if t.Loops {
		steps = append(slices.Clip(steps), steps[t.Loop])
	}
	find := func(s domain.Step) (int, bool) {
		id, ok := c.numbers[backend.StateKey(s.State)]
		return id, ok
	}
	for i := 1; i < len(steps); i++ {
		if from, ok := find(steps[i-1]); ok {
			if to, ok := find(steps[i]); ok {
				pairs[[2]int{from, to}] = true
			}
		}
	}
	return pairs
}

func (c *closure) node(id int, kept *selection, taken map[[2]int]bool) Node {
	d, r, s := &c.policy.Problem.Domain, c.states[id], c.state(id)
	n := Node{Facts: facts(d, d.Fluents, s), Level: r.level, Start: r.start, Goal: r.goal, Fails: c.knowsFailure() && r.level == NoLevel, Rule: r.rule + 1}
	for _, t := range r.out[:min(len(r.out), maxOutcomes)] {
		o := Outcome{Move: d.FormatMove(t.move), To: kept.place(t.to), Environment: t.environment, Failing: taken[[2]int{id, t.to}]}
		o.Changes = cmp.Or(strings.Join(atMost(report.Changes(d, s, c.state(t.to)), maxOutcomes), ", "), "no change")
		n.Outcomes = append(n.Outcomes, o)
	}
	acts := slices.ContainsFunc(r.out, func(t transition) bool { return !t.environment })
	switch {
	case !r.expanded:
		n.Note = "Not all outcomes here were followed."
	case !acts && !r.goal:
		n.Note, n.Fails = "The policy offers no possible action here.", !c.aim.NoLevels
	case len(r.out) > maxOutcomes:
		n.Note = fmt.Sprintf("%d of %d outcomes are left out.", len(r.out)-maxOutcomes, len(r.out))
	}
	return n
}

func (c *closure) rings() []*big.Int {
	if !c.whole {
		return nil
	}
	var sizes []*big.Int
	for _, s := range c.states {
		for len(sizes) <= s.level {
			sizes = append(sizes, new(big.Int))
		}
		if s.level != NoLevel {
			sizes[s.level].Add(sizes[s.level], big.NewInt(1))
		}
	}
	return sizes
}

// label names each state by the fluents that tell the states apart, or, if that
// takes too many lines, by what changed on the way to it.
func (g *Graph) label(d *domain.Domain, states []domain.State) {
	telling := slices.DeleteFunc(slices.Clone(d.Fluents), func(v *domain.Var) bool {
		return len(states) > 1 && !slices.ContainsFunc(states, func(s domain.State) bool { return s[v.Index()] != states[0][v.Index()] })
	})
	fits := true
	for id, s := range states {
		g.Nodes[id].Label = literals(d, telling, s)
		if len(g.Nodes[id].Label) == 0 {
			g.Nodes[id].Label = []string{"(none true)"}
		}
		fits = fits && len(g.Nodes[id].Label) <= labelLines
	}
	if fits {
		g.Labels = "A box lists what holds in its state, apart from what all the boxes share."
		return
	}
	g.Labels = "A box lists what changed on the first way to its state."
	for from := len(states) - 1; from >= 0; from-- {
		for _, o := range g.Nodes[from].Outcomes {
			if o.To > from {
				g.Nodes[o.To].Label = report.Changes(d, states[from], states[o.To])
			}
		}
	}
}
