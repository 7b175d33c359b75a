package testkit

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file answers questions about tiny problems straight from the
// definitions, for tests to compare the backends with. It is written to be
// plainly right, not fast, and imports no backend.

// A System lists states and transitions as [domain.Domain.Allows] defines them.
type System struct {
	Problem *domain.Problem
	States  []domain.State
	Initial []int
	Depth   []int      // of each state: its distance from the states that the listing began with
	Choices [][]Choice // of each state: by action, then by the codes of the inputs

	numbers map[string]int
}

// A Choice is a possible move with its successors.
type Choice struct {
	Move  domain.Move
	Owner domain.Owner
	To    []int
}

// Enumerate lists the reachable states of a problem, or all its legal states.
func Enumerate(p *domain.Problem, allStates bool) *System {
	sys := &System{Problem: p, numbers: make(map[string]int)}
	for _, s := range variations(make(domain.State, len(p.Fluents)), p.Fluents) {
		if p.IsLegal(s) && p.Init.Holds(s) {
			sys.Initial = append(sys.Initial, sys.add(s, 0))
		} else if p.IsLegal(s) && allStates {
			sys.add(s, 0)
		}
	}
	for s := 0; s < len(sys.States); s++ {
		sys.Choices = append(sys.Choices, sys.choices(sys.States[s], sys.Depth[s]))
	}
	return sys
}

// Find returns the number of a state, if it is listed.
func (sys *System) Find(s domain.State) (int, bool) {
	n, ok := sys.numbers[fmt.Sprint(s)]
	return n, ok
}

func (sys *System) add(s domain.State, depth int) int {
	n, ok := sys.Find(s)
	if !ok {
		n = len(sys.States)
		sys.numbers[fmt.Sprint(s)] = n
		sys.States, sys.Depth = append(sys.States, s), append(sys.Depth, depth)
	}
	return n
}

func (sys *System) choices(from domain.State, depth int) []Choice {
	p := sys.Problem
	var choices []Choice
	for i, a := range p.Actions {
		for _, inputs := range variations([]domain.Value(nil), p.Inputs) {
			if a.Condition().Eval(from, inputs, nil) == 0 {
				continue
			}
			c := Choice{Move: domain.Move{Action: i, Inputs: inputs}, Owner: a.Owner}
			for _, to := range variations(from, a.Changed()) {
				if p.Allows(from, c.Move, to) {
					c.To = append(c.To, sys.add(to, depth+1))
				}
			}
			if len(c.To) > 0 {
				choices = append(choices, c)
			}
		}
	}
	return choices
}

// variations returns base with every combination of values for vars, in order of their codes.
func variations[S ~[]domain.Value](base S, vars []*domain.Var) []S {
	all := []S{base}
	for _, v := range vars {
		var longer []S
		for _, values := range all {
			for code := range v.LastCode() + 1 {
				varied := append(slices.Clone(values), make(S, max(0, v.Index()+1-len(values)))...)
				varied[v.Index()] = v.Decode(code)
				longer = append(longer, varied)
			}
		}
		all = longer
	}
	return all
}
