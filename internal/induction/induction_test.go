package induction_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var kinds = []backend.Kind{backend.Weak, backend.StrongCyclic, backend.Strong}

// spoil drops a rule or one of its literals, or moves a rule to the front.
func spoil(t *rapid.T, list []rules.Rule) []rules.Rule {
	i := rapid.IntRange(0, len(list)-1).Draw(t, "rule")
	rule, rest := list[i], slices.Delete(slices.Clone(list), i, i+1)
	switch parts := rule.Condition().Conjuncts(); rapid.IntRange(0, 3).Draw(t, "mutation") {
	case 0:
		return rest
	case 1:
		return slices.Insert(rest, 0, rule)
	default:
		j := rapid.IntRange(0, len(parts)).Draw(t, "literal")
		parts = slices.Delete(parts, j, min(j+1, len(parts)))
		return slices.Insert(rest, i, rules.When(domain.And(parts...), rule.Cases[0].Do...))
	}
}

func TestWhatIsProvedWins(t *testing.T) {
	proofs, losers := map[backend.Kind]int{}, 0
	testkit.Check(t, 1000, func(t *rapid.T) {
		p := testkit.RandomStrips(t)
		found, err := fond.Solve(t.Context(), p, rapid.SampledFrom(kinds[:2]).Draw(t, "made for"))
		if err != nil || !found.Wins || len(found.Policy.Rules) == 0 {
			return
		}
		t.Log(testkit.Describe(p))
		system := testkit.Enumerate(p, false)
		for _, policy := range []*rules.Policy{found.Policy, rules.NewRules(p, rules.Header{}, spoil(t, found.Policy.Rules))} {
			for _, kind := range kinds {
				proved, err := induction.Proves(t.Context(), policy, kind)
				require.NoError(t, err)
				if wins := system.Judge(policy, backend.Question{Kind: kind}).Wins; !wins {
					require.False(t, proved, kind)
					losers++
				} else if proved {
					proofs[kind]++
				}
			}
		}
	})
	for _, kind := range kinds {
		assert.Greater(t, proofs[kind], 20, kind)
	}
	assert.Greater(t, losers, 20)
}

func TestAnEffectUnderAnUnknownCondition(t *testing.T) {
	var p domain.Problem
	done, maybe := p.AddFluent(domain.Var{Name: "done"}), p.AddFluent(domain.Var{Name: "maybe"})
	p.Init, p.Goal = domain.Not(done.Expr()), done.Expr()
	add, remove := domain.Assign(done, domain.True()), domain.Assign(done, domain.False())
	for name, c := range map[string]struct {
		effect *domain.Effect
		proved bool
	}{
		"a sure add beats a doubtful delete": {domain.All(add, domain.When(maybe.Expr(), remove)), true},
		"so does a choice between equals":    {domain.Assign(done, domain.Ite(maybe.Expr(), domain.Not(done.Expr()), domain.Or(domain.Not(done.Expr()), maybe.Expr()))), true},
		"a doubtful add is not enough":       {domain.When(maybe.Expr(), add), false},
		"nor is an unknown value":            {domain.Assign(done, maybe.Expr()), false},
	} {
		p.Actions = []domain.Action{{Name: "act", Effect: c.effect}}
		policy := rules.NewRules(&p, rules.Header{}, []rules.Rule{rules.When(p.Init, rules.Choice{})})
		proved, err := induction.Proves(t.Context(), policy, backend.Strong)
		require.NoError(t, err)
		assert.Equal(t, c.proved, proved, name)
	}
}
