package convert_test

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

// projected returns a policy for the reduction of a QNP as one for the QNP, and whether there were actions to choose among.
func projected(t require.TestingT, qnp *holdfast.Model, opts holdfast.ConvertOptions, reduced *policy.Policy) (_ *policy.Policy, chosen bool) {
	opts.To, opts.Policy = "policy", reduced
	text, warnings := converted(t, qnp, opts)
	p, err := policy.Parse(context.Background(), "projection", []byte(text), qnp.Problem())
	require.NoError(t, err, text)
	return p, len(warnings) > 0
}

// winsByDefinition asks the brute force whether every fair run of a policy reaches the goal.
func winsByDefinition(p *policy.Policy) bool {
	sys := testkit.Enumerate(rules.Of(p).Problem, false)
	offered := make([][]testkit.Choice, len(sys.States))
	for s, state := range sys.States {
		offers := rules.Of(p).Offered(state)
		offered[s] = slices.DeleteFunc(slices.Clone(sys.Choices[s]), func(c testkit.Choice) bool { return !offers(c.Move) })
	}
	wins := sys.FairWinners(offered)
	return !slices.ContainsFunc(sys.Initial, func(s int) bool { return !wins[s] })
}

func TestAPolicyForTheReductionProjectsToOneThatWinsTheQNP(t *testing.T) {
	choices := tally{}
	testkit.Check(t, 700, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		if !convert.HasNumbers(p) {
			return
		}
		m, opts := model(t, p), holdfast.ConvertOptions{To: "pddl", NoSimplify: true, StackDepth: 2, CounterBits: 2}
		reduction := readBack(t, m, opts)
		for _, shape := range []holdfast.Shape{"", holdfast.Safe} {
			solution := solve(t, reduction, holdfast.SolveOptions{Options: enumerating, Kind: holdfast.StrongCyclic, Shape: shape})
			if !solution.Wins {
				return
			}
			reduced, err := solution.Policy(context.Background(), "")
			require.NoError(t, err)
			back, chosen := projected(t, m, opts, reduced)
			choices[chosen]++
			require.True(t, winsByDefinition(back), testkit.Describe(p))
		}
	})
	choices.requireBoth(t)
}

func TestAProjectionKeepsTheFaultsOfItsPolicy(t *testing.T) {
	m := parse(t, "qnp", "loop\n2 x 1 p 0\n2 x 1 p 0\n1 x 0\n3\ndown\n2 x 1 p 0\n2 x 0 p 1\nup\n2 x 1 p 1\n2 x 1 p 0\nback\n1 p 1\n1 p 0\n")
	opts := holdfast.ConvertOptions{To: "pddl", Direct: true}
	direct := readBack(t, m, opts)
	for moves, wins := range map[string]bool{"back": true, "up": false, "up, back": false} {
		reduced, err := policy.Parse(t.Context(), "rules", []byte("when p do "+moves+"\nwhen x-positive do down"), direct.Problem())
		require.NoError(t, err)
		back, _ := projected(t, m, opts, reduced)
		require.Equal(t, wins, winsByDefinition(back), moves)
	}

	impossible, err := policy.Parse(t.Context(), "rules", []byte("when TRUE do up"), direct.Problem())
	require.NoError(t, err)
	_, err = m.Convert(t.Context(), holdfast.ConvertOptions{To: "policy", Direct: true, Policy: impossible})
	require.ErrorContains(t, err, "offers up in {x-positive}, where that is not possible")
	_, err = parse(t, "qnp", nested).Convert(t.Context(), holdfast.ConvertOptions{To: "policy", Policy: impossible})
	require.ErrorContains(t, err, "nor for its reduction")
}
