package convert

import "github.com/holdfast-mc/holdfast/internal/lang"

// A part is a set of the things in a model that some format cannot express.
type part uint8

const (
	queries part = 1 << iota
	specifications
	constraints
	costs
	numbers
	assumptions
	environment
	window

	// extras is what no format of a game has.
	extras = queries | specifications | constraints | costs
)

// in names those of the parts that a model has.
func (parts part) in(m *lang.Model) (names []string) {
	p := m.Problem
	note := func(one part, present bool, name string) {
		if present && parts&one != 0 {
			names = append(names, name)
		}
	}
	note(queries, len(m.Queries) > 0, "the queries")
	note(specifications, len(m.Specs) > 0, "the temporal specifications")
	note(constraints, len(m.Fairness.Justice)+len(m.Fairness.Compassion) > 0, "the fairness constraints")
	note(costs, p.HasCosts || p.CostError != nil, "the costs of actions")
	note(numbers, HasNumbers(p), "that numeric features cannot fall forever")
	note(assumptions, len(p.Fairness) > 0 && !HasNumbers(p), "the fairness assumptions")
	note(environment, p.HasEnvironment(), "the environment's actions")
	note(window, p.Limit != nil, "the limit")
	return names
}
