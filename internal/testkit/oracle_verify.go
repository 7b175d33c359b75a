package testkit

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Judgement is what the definitions say about a policy.
type Judgement struct {
	Wins   bool
	States int // in the closure
	Steps  int // if the policy wins
	Fired  []bool
}

// An unfolding holds what a policy does in each state of its closure.
type unfolding struct {
	*System
	closure []int
	next    map[int][]int // by the policy alone
	stuck   bool
	fired   []bool
}

// Judge decides whether a policy wins, for any kind but Fair.
func (sys *System) Judge(p *rules.Policy, q backend.Question) Judgement {
	x := sys.unfold(p, q.Kind == backend.Maintain)
	j := Judgement{Wins: q.Kind == backend.Weak || !x.stuck, States: len(x.closure), Fired: x.fired}
	steps := x.steps(q.Kind == backend.Strong || q.Kind == backend.Maintain)
	for _, s := range x.closure {
		n, arrives := steps[s]
		initial := slices.Contains(sys.Initial, s)
		if !arrives && (initial || q.Kind != backend.Weak) {
			j.Wins = false
		}
		if initial || q.Kind == backend.Maintain {
			j.Steps = max(j.Steps, n)
		}
	}
	j.Wins = j.Wins && (q.Kind != backend.Maintain || q.K == backend.LeastK || j.Steps <= q.K)
	return j
}

func (sys *System) unfold(p *rules.Policy, maintain bool) *unfolding {
	x := &unfolding{System: sys, closure: slices.Clone(sys.Initial), next: map[int][]int{}, fired: make([]bool, len(p.Rules))}
	for i := 0; i < len(x.closure); i++ {
		s := x.closure[i]
		state := sys.States[s]
		goal := sys.Problem.Goal.Holds(state)
		if goal && !maintain {
			continue
		}
		choices := x.decide(p, state)
		x.stuck = x.stuck || len(choices) == 0 && !goal
		for _, offered := range choices {
			possible := false
			for _, c := range sys.Choices[s] {
				if c.Move.Action == offered.Action && p.Includes(offered, state, c.Move.Inputs) {
					possible, x.next[s] = true, append(x.next[s], c.To...)
				}
			}
			x.stuck = x.stuck || !possible
		}
		x.visit(x.next[s])
		for _, c := range sys.Choices[s] {
			if maintain && c.Owner == domain.Environment {
				x.visit(c.To)
			}
		}
	}
	return x
}

func (x *unfolding) visit(states []int) {
	for _, s := range states {
		if !slices.Contains(x.closure, s) {
			x.closure = append(x.closure, s)
		}
	}
}

// decide reads the rules from the top, without their index.
func (x *unfolding) decide(p *rules.Policy, s domain.State) []rules.Choice {
	if p.Diagram != nil {
		return p.Decide(s).Choices
	}
	var choices []rules.Choice
	for i, rule := range p.Rules {
		if rule.Condition().Holds(s) {
			x.fired[i] = true
			for _, c := range rule.Cases {
				if c.When.Holds(s) {
					choices = append(choices, c.Do...)
				}
			}
			break
		}
	}
	return choices
}

// steps returns, for each state that has one, the least n such that some run, or every run, reaches the goal in n steps.
func (x *unfolding) steps(every bool) map[int]int {
	steps := map[int]int{}
	for n := range len(x.closure) {
		arrived := func(s int) bool { m, ok := steps[s]; return ok && m < n }
		for _, s := range x.closure {
			some := slices.ContainsFunc(x.next[s], arrived)
			all := !slices.ContainsFunc(x.next[s], func(to int) bool { return !arrived(to) })
			if !arrived(s) && (x.Problem.Goal.Holds(x.States[s]) || some && (all || !every)) {
				steps[s] = n
			}
		}
	}
	return steps
}
