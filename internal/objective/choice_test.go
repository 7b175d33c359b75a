package objective_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

// refinements returns each way to keep one choice of each rule.
func refinements(list []rules.Rule) [][]rules.Rule {
	if len(list) == 0 {
		return [][]rules.Rule{nil}
	}
	var all [][]rules.Rule
	first, rests := list[0].Cases[0], refinements(list[1:])
	for _, choice := range first.Do {
		for _, rest := range rests {
			all = append(all, append(slices.Clip(rest), rules.When(first.When, choice)))
		}
	}
	return all
}

func TestEveryChoiceWinsIfEachDeterministicRefinementDoes(t *testing.T) {
	testkit.Check(t, 400, func(t *rapid.T) {
		p := testkit.RandomFlat(t)
		sys := testkit.Enumerate(p, false)
		var list []rules.Rule
		for s, state := range sys.States {
			var offered []rules.Choice
			for _, c := range sys.Choices[s] {
				if c.Owner == domain.Agent && rapid.IntRange(0, 3).Draw(t, "kept") > 0 {
					offered = append(offered, rules.Choice{Action: c.Move.Action})
				}
			}
			if offered != nil {
				list = append(list, rules.When(p.Fluents[0].Is(state[0]), offered...))
			}
		}
		q := backend.Question{Kind: rapid.SampledFrom([]backend.Kind{backend.Weak, backend.StrongCyclic, backend.Strong}).Draw(t, "kind")}
		want := !slices.ContainsFunc(refinements(list), func(one []rules.Rule) bool { return !sys.Judge(rules.NewRules(p, rules.Header{}, one), q).Wins })
		for _, name := range []backend.Name{backend.Symbolic, backend.Explicit} {
			o := backend.Objective{Problem: p, Question: q, EveryChoice: true}
			v, err := backend.Open(name, backend.Options{}).VerifyObjective(t.Context(), rules.NewRules(p, rules.Header{}, list), o)
			require.NoError(t, err)
			require.Equal(t, want, v.Fault == nil)
			if !want {
				require.NoError(t, backend.Replay(p, v.Fault.Trace))
			}
		}
	})
}
