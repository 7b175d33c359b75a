package convert

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// Controller returns the circuit of a game with the agent's inputs as gates, which take the first choice of
// some rules. The other definitions keep their literals and their order.
func Controller(m *lang.Model, policy *rules.Policy, binary bool) []byte {
	c := *m.Circuit
	c.Gates = slices.Clone(c.Gates)
	w := newWiring(aig.NewBuilder(&c))
	for _, v := range m.Problem.Fluents {
		// Those that the game has added are false for as long as it matters.
		w.codes[v.Expr()] = []aig.Wire{w.Wire(m.Literals[v.Name])}
	}
	agent := make(map[aig.Lit]bool)
	for _, input := range m.Problem.Inputs {
		value := domain.False()
		for _, rule := range slices.Backward(policy.Rules) {
			for _, one := range slices.Backward(rule.Cases) {
				value = domain.Ite(one.When, settingOf(one.Do, input), value)
			}
		}
		gate := aig.Gate{Lit: m.Literals[input.Name], Left: w.Compile(value).Lit, Right: aig.True}
		c.Gates, agent[gate.Lit] = append(c.Gates, gate), true
	}
	c.Inputs = slices.DeleteFunc(slices.Clone(c.Inputs), func(s aig.Signal) bool { return agent[s.Lit] })
	if !binary {
		return c.Text()
	}
	c.SortGates()
	return c.Binary()
}

func settingOf(choices []rules.Choice, input *domain.Var) *domain.Expr {
	for _, choice := range choices[:min(1, len(choices))] {
		if i := slices.IndexFunc(choice.Settings, func(s rules.Setting) bool { return s.Input == input }); i >= 0 {
			return choice.Settings[i].Value
		}
	}
	return domain.False()
}
