package backend_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/simulate"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// A labelled system holds the successors of each node by the label of the transition, which
// spells a move and the state of the model after it. The node origin leads to the initial ones.
type labelled map[string]map[string]set

const origin = ""

func transitionLabel(m *domain.Move, to domain.State) string {
	if m == nil {
		return fmt.Sprint(to)
	}
	return fmt.Sprint(m.Action, m.Inputs, to)
}

// link adds a transition, and reports whether its end is new.
func (l labelled) link(from, label, to string) bool {
	if l[from][label] == nil {
		l[from][label] = set{}
	}
	l[from][label][to] = true
	if l[to] != nil {
		return false
	}
	l[to] = map[string]set{}
	return true
}

func (l labelled) after(nodes set, label string) set {
	next := set{}
	for node := range nodes {
		maps.Copy(next, l[node][label])
	}
	return next
}

func (l labelled) labels(nodes set) set {
	labels := set{}
	for node := range nodes {
		for label := range l[node] {
			labels[label] = true
		}
	}
	return labels
}

// requireSameTraces walks the subset constructions of two systems side by side.
func requireSameTraces(t *rapid.T, a, b labelled) {
	seen := set{}
	for queue := [][2]set{{{origin: true}, {origin: true}}}; len(queue) > 0; queue = queue[1:] {
		labels := a.labels(queue[0][0])
		require.Equal(t, labels, b.labels(queue[0][1]))
		for label := range labels {
			if next := [2]set{a.after(queue[0][0], label), b.after(queue[0][1], label)}; !seen[fmt.Sprint(next)] {
				seen[fmt.Sprint(next)], queue = true, append(queue, next)
			}
		}
	}
}

// requireBisimilar refines a partition of the nodes of both systems until it is stable.
func requireBisimilar(t *rapid.T, a, b labelled) {
	blocks := [2]map[string]int{{}, {}}
	for count := 0; ; {
		numbers, finer := map[string]int{}, [2]map[string]int{{}, {}}
		for side, l := range []labelled{a, b} {
			for node, successors := range l {
				signature := set{}
				for label, ends := range successors {
					for end := range ends {
						signature[fmt.Sprint(label, blocks[side][end])] = true
					}
				}
				key := fmt.Sprint(signature)
				if numbers[key] == 0 {
					numbers[key] = len(numbers) + 1
				}
				finer[side][node] = numbers[key]
			}
		}
		require.Equal(t, finer[0][origin], finer[1][origin])
		if len(numbers) == count {
			return
		}
		blocks, count = finer, len(numbers)
	}
}

// behaviour returns the runs of the model under the policy by the definition: a node is a state
// with the actions that are left of a plan. If offPolicy is set, the agent may also take any move.
func (d *equalization) behaviour(offPolicy bool) labelled {
	p, l, halted := d.q.Policy, labelled{origin: {}}, []int{-1}
	var visit func(from string, m *domain.Move, s domain.State, plan []int)
	visit = func(from string, m *domain.Move, s domain.State, plan []int) {
		node := fmt.Sprint(s, plan)
		if !l.link(from, transitionLabel(m, p.Forget(s)), node) {
			return
		}
		take := func(c testkit.Choice, rest []int) {
			for _, to := range c.To {
				visit(node, &c.Move, p.Enter(s, d.model.States[to]), rest)
			}
		}
		for _, c := range d.choices(s) {
			if c.Owner == domain.Environment || offPolicy {
				take(c, nil)
			}
		}
		for _, plan := range d.plansAhead(s, plan) {
			switch {
			case len(plan) == 0:
				visit(node, nil, s, nil)
			case slices.Equal(plan, halted) || len(d.concrete[pointName(s)][plan[0]]) == 0:
				visit(node, nil, s, halted)
			default:
				for _, c := range d.choices(s) {
					if guard := d.actions[plan[0]].Guards[c.Move.Action]; guard != nil && guard.Eval(s, c.Move.Inputs, nil) != 0 {
						take(c, plan[1:])
					}
				}
			}
		}
	}
	for s := range d.initial {
		visit(origin, nil, d.states[s], nil)
	}
	return l
}

func (d *equalization) plansAhead(s domain.State, left []int) (plans [][]int) {
	switch {
	case len(left) > 0:
		return [][]int{left}
	case d.q.Policy.Problem.Goal.Holds(s):
		return nil
	}
	for _, target := range d.targets(d.class(s)) {
		plans = append(plans, d.reach(d.class(s), target)...)
	}
	return plans
}

// unfold lists the transitions of a product, as those of its model.
func unfold(t *rapid.T, x *reactive.Product, offPolicy bool) labelled {
	var inputs []*domain.Expr
	for _, v := range x.Problem.Inputs {
		inputs = append(inputs, v.Expr())
	}
	stepper, err := both()[0].Stepper(t.Context(), x.Problem, inputs...)
	require.NoError(t, err)
	l := labelled{origin: {}}
	var queue []domain.State
	add := func(from string, m *domain.Move, to domain.State) bool {
		step := x.Project(&domain.Trace{Steps: []domain.Step{{State: to, Move: m}}}).Steps[0]
		if l.link(from, transitionLabel(step.Move, step.State), pointName(to)) {
			queue = append(queue, to)
		}
		return true
	}
	require.NoError(t, stepper.EachInitial(t.Context(), func(s domain.State) bool { return add(origin, nil, s) }))
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		require.NoError(t, stepper.EachTransition(t.Context(), from, backend.AnyAction, func(m domain.Move, to domain.State) bool {
			return !offPolicy && x.Offers[m.Action].Eval(from, m.Inputs, nil) == 0 || add(pointName(from), &m, to)
		}))
	}
	return l
}

// inevitable reports whether every run of the policy comes to a state that satisfies a condition.
func (d *equalization) inevitable(l labelled, condition *domain.Expr) bool {
	sure := set{}
	for grew := true; grew; {
		grew = false
		for node, successors := range l {
			var state string
			if node != origin {
				state = node[:slices.Index([]byte(node), ']')+1]
			}
			leads := len(successors) > 0 && every(l.labels(set{node: true}), func(label string) bool {
				return every(successors[label], func(end string) bool { return sure[end] })
			})
			if !sure[node] && (leads || node != origin && condition.Holds(d.states[state])) {
				sure[node], grew = true, true
			}
		}
	}
	return sure[origin]
}

func TestTheProductHasTheRunsOfAReactivePolicy(t *testing.T) {
	testkit.Check(t, 250, func(t *rapid.T) {
		d := drawReactive(t)
		if len(d.initial) == 0 {
			return
		}
		offPolicy, goal := rapid.Bool().Draw(t, "off the policy"), d.q.Policy.Problem.Goal
		expected, inevitable := d.behaviour(offPolicy), d.inevitable(d.behaviour(false), goal)
		spec := backend.Spec{Kind: backend.CTL, Formula: &ctl.Formula{Op: ctl.AF, Args: []*ctl.Formula{{Op: ctl.Atom, Expr: goal}}}}
		for _, b := range both() {
			c, err := b.ControlReactive(t.Context(), d.q, offPolicy)
			require.NoError(t, err)
			lazy, err := c.Automaton(t.Context(), false)
			require.NoError(t, err)
			requireSameTraces(t, expected, unfold(t, c.Product(lazy), offPolicy))
			committed, err := c.Automaton(t.Context(), true)
			require.NoError(t, err)
			x := c.Product(committed)
			require.NoError(t, x.Problem.Validate())
			requireBisimilar(t, expected, unfold(t, x, offPolicy))

			checker := b.Checkers(backend.Checking{Problem: x.Problem, Offers: x.Offers, Specs: []backend.Spec{spec}})[0]
			outcome, err := checker.Check(t.Context(), spec, false)
			require.NoError(t, err)
			require.Equal(t, inevitable, outcome.Holds)
		}
	})
}

func TestSimulatedRunsAreThoseOfAReactivePolicy(t *testing.T) {
	testkit.Check(t, 250, func(t *rapid.T) {
		d := drawReactive(t)
		if len(d.initial) == 0 {
			return
		}
		d.q.Avoid = nil
		p, expected, works := d.q.Policy.Problem, d.behaviour(false), d.execute(true).works
		for _, b := range both() {
			c, err := b.ControlReactive(t.Context(), d.q, false)
			require.NoError(t, err)
			automaton, err := c.Automaton(t.Context(), false)
			require.NoError(t, err)
			s := simulate.New(simulate.Setting{
				Problem: p, Agent: simulate.Reacting(c, automaton), Interference: 0.3, Until: domain.False(), Avoid: domain.False(),
			}, 1)
			for range 5 {
				run, err := s.Run(t.Context(), 10)
				require.NoError(t, err)
				nodes, move := set{origin: true}, (*domain.Move)(nil)
				for _, step := range run.Trace.Steps {
					nodes, move = expected.after(nodes, transitionLabel(move, step.State)), step.Move
					require.NotEmpty(t, nodes)
				}
				if run.Ending != simulate.AtGoal && run.Ending != simulate.OutOfSteps {
					require.False(t, works, run.Ending)
				}
			}
		}
	})
}
