package policyfile

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

const familyRules = `# Any number of places along one road.
when at(?p) & carrying & goal_parcel-at(?p) do put-down(?p)
when at(?p) & parcel-at(?p) do pick-up(?p)   # it may take several tries
for ?to: place when at(?from) & road(?from, ?to) do walk(?from, ?to)
`

func TestRulesWithVariablesCoverAFamily(t *testing.T) {
	longer := courier(t, "house - place", "house hill - place", "(road bridge house)", "(road bridge hill) (road hill house)")
	nearer := courier(t, "(:goal (parcel-at house))", "(:goal (parcel-at bridge))")
	for problem, states := range map[*domain.Problem]int{courier(t): 5, longer: 6, nearer: 4} {
		p, err := read(t, problem, familyRules)
		require.NoError(t, err)
		assert.Equal(t, states, closure(t, p))
		assert.Equal(t, []int{2, 3, 4}, p.Lines())
	}
}

func TestWhatARuleOffers(t *testing.T) {
	for text, want := range map[string][]string{
		"when carrying do put-down(depot)\nwhen TRUE do pick-up(depot)":        {"pick-up(depot)"},
		"when at(depot) stop\nwhen TRUE do pick-up(depot)":                     nil,
		"when at(depot) do walk(depot, bridge), wade(depot, house)":            {"walk(depot, bridge)", "wade(depot, house)"},
		"when at(?p) & (road(?p, ?q) | ford(?p, ?q)) do walk(?p, ?q)":          {"walk(depot, bridge)", "walk(depot, house)"},
		"when !at(?p) & ?p != house do pick-up(?p)":                            {"pick-up(bridge)"},
		"when forall p: place . !parcel-at(p) do PICK-UP(Depot)":               {"pick-up(depot)"},
		"for p: place when at(p) & exists q: place . ford(p, q) do pick-up(p)": {"pick-up(depot)"},
		"# holdfast rules for a courier":                                       nil,
	} {
		p, err := read(t, courier(t), text)
		require.NoError(t, err, text)
		assert.ElementsMatch(t, want, offers(p, "at(depot)"), text)
	}
}

func TestMovesWithInputs(t *testing.T) {
	problem := tank(t)
	p, err := read(t, problem, "when TRUE do pour = 1 - level & turn = swap, pour = 0 & turn = keep & !tick")
	require.NoError(t, err)
	state := make(domain.State, len(problem.Fluents))
	for i, v := range problem.Fluents {
		state[i] = v.Decode(1)
	}
	var moves []string
	for m := range p.Moves(state) {
		moves = append(moves, problem.FormatMove(m))
	}
	assert.Equal(t, []string{"pour = 2 & turn = swap & !tick", "pour = 2 & turn = swap & tick", "pour = 0 & turn = keep & !tick"}, moves)
}

func TestErrorsInRules(t *testing.T) {
	roads, water := courier(t), tank(t)
	soiled := courier(t)
	soiled.Actions[0].Owner = domain.Environment
	for _, c := range []struct {
		problem    *domain.Problem
		text, want string
	}{
		{roads, "if carrying do x", `p:1:1: expected a rule`},
		{roads, "when carrying", `p:1:14: expected an operator, "do" or "stop"`},
		{roads, "when carrying do put-down(house) now", `p:1:34: expected the end of the rule`},
		{roads, "\nwhen carying do put-down(house)", `p:2:6: unknown`},
		{roads, "when carrying do put-dwn(house)", `did you mean "put-down(house)"`},
		{roads, "when carrying do put-down(shed)", `unknown object "shed"`},
		{roads, "when FALSE & carying do put-down(house)", `did you mean "carrying"`},
		{roads, "when road(house, depot) do fly", `unknown action "fly"`},
		{roads, "when att(?p) do put-down(house)", `?p is no argument of a predicate or an action of the model, so it has no type; did you mean "at"`},
		{roads, "for ?p: plaice when at(?p) stop", `unknown sort "plaice"`},
		{roads, "for ?p, ?p: place when at(?p) stop", `?p is declared twice`},
		{roads, "when TRUE do pick-up(depot) & put-down(depot)", `a move has one action`},
		{roads, "when a do b\nwhen c do d", `p:2:6`},
		{roads, stored(t, "tank.rules"), `p: the policy was made for another model: "main", and this is "courier"`},
		{soiled, "when TRUE do " + soiled.Actions[0].String(), `is an action of the environment`},
		{water, "for ?i: 1 + 2 when TRUE stop", `p:1:9: expected a type, or a range such as 1..8`},
		{water, "for ?i: 0..level when TRUE stop", `p:1:12: the bound of a range must be a constant integer`},
		{water, "for ?i: 0..99999999999 when TRUE stop", `can have at most`},
		{water, "when ?i > 0 stop", `so it has no type`},
		{water, "when tick do turn = swap", `p:1:6`},
		{water, "when TRUE do pour = 9", `no value of an input satisfies this`},
		{water, "when TRUE do pour > 0", `expected an action, or an input with its value`},
		{water, "when TRUE do primed", `expected an action, or an input with its value`},
		{water, "when TRUE do tick & !tick", `the move sets tick twice`},
	} {
		_, err := read(t, c.problem, c.text)
		assert.ErrorContains(t, err, c.want, c.text)
	}
}
