package induction_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/control"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/oracle"
	"github.com/holdfast-mc/holdfast/internal/search"
)

var kinds = []game.Kind{game.Weak, game.StrongCyclic, game.Strong}

// spoil drops a rule or one of its literals, or moves a rule to the front.
func spoil(t *rapid.T, rules []control.Rule) []control.Rule {
	i := rapid.IntRange(0, len(rules)-1).Draw(t, "rule")
	rule, rest := rules[i], slices.Delete(slices.Clone(rules), i, i+1)
	switch parts := rule.Condition().Conjuncts(); rapid.IntRange(0, 3).Draw(t, "mutation") {
	case 0:
		return rest
	case 1:
		return slices.Insert(rest, 0, rule)
	default:
		j := rapid.IntRange(0, len(parts)).Draw(t, "literal")
		parts = slices.Delete(parts, j, min(j+1, len(parts)))
		return slices.Insert(rest, i, control.When(domain.And(parts...), rule.Cases[0].Do...))
	}
}

func TestWhatIsProvedWins(t *testing.T) {
	proofs, losers := map[game.Kind]int{}, 0
	gen.Check(t, 1000, func(t *rapid.T) {
		p := gen.Strips(t)
		found, err := search.Solve(t.Context(), p, rapid.SampledFrom(kinds[:2]).Draw(t, "made for"), nil)
		if err != nil || !found.Wins || len(found.Policy.Rules) == 0 {
			return
		}
		t.Log(gen.Describe(p))
		system := oracle.Enumerate(p, false)
		for _, policy := range []*control.Policy{found.Policy, control.NewRules(p, control.Header{}, spoil(t, found.Policy.Rules))} {
			for _, kind := range kinds {
				proved, err := induction.Proves(t.Context(), policy, kind)
				require.NoError(t, err)
				if wins := system.Judge(policy, game.Question{Kind: kind}).Wins; !wins {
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
		policy := control.NewRules(&p, control.Header{}, []control.Rule{control.When(p.Init, control.Choice{})})
		proved, err := induction.Proves(t.Context(), policy, game.Strong)
		require.NoError(t, err)
		assert.Equal(t, c.proved, proved, name)
	}
}
