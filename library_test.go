package holdfast_test

import (
	"errors"
	"fmt"
	"go/build"
	"math/big"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/symbolic"
)

const dial = `MODULE main
IVAR turn : boolean;
VAR n : 0..2; lamp : {off, on};
ASSIGN init(n) := 0; init(lamp) := off; next(n) := turn & n < 2 ? n + 1 : n; next(lamp) := {off, on};
INVAR n = 0 -> lamp = off
`

func TestAnInputErrorHasItsPlace(t *testing.T) {
	_, err := holdfast.Parse(t.Context(), "dial.smv", []byte(strings.Replace(dial, "n + 1", "m + 1", 1)), holdfast.LoadOptions{})
	at, ok := errors.AsType[*domain.InputError](err)
	require.True(t, ok, err)
	assert.Equal(t, "dial.smv:4:67", fmt.Sprintf("%s:%d:%d", at.File, at.Line, at.Column))

	_, err = holdfast.Parse(t.Context(), "dial.smv", []byte(dial), holdfast.LoadOptions{Goal: "n = 1 & m"})
	at, ok = errors.AsType[*domain.InputError](err)
	require.True(t, ok, err)
	assert.Equal(t, "LoadOptions.Goal", at.File)
	assert.Equal(t, 9, at.Column)
}

func TestSteppersListTheSuccessorsOfAParsedState(t *testing.T) {
	m := parse(t, dial, holdfast.LoadOptions{})
	p := m.Problem()
	for _, bad := range []string{`{"n": 0, "lamp": "on"}`, `{"n": 3, "lamp": "on"}`, `{"n": 1}`, `{"n": 1, "lamp": "on", "x": 1}`, `[1]`} {
		_, err := m.ParseState([]byte(bad))
		assert.Error(t, err, bad)
	}
	from, err := m.ParseState([]byte(`{"n": 0, "lamp": "off"}`))
	require.NoError(t, err)
	for _, backend := range []holdfast.Backend{holdfast.Symbolic, holdfast.Explicit} {
		stepper, err := m.Stepper(t.Context(), holdfast.Options{Backend: backend})
		require.NoError(t, err)
		var starts []domain.State
		require.NoError(t, stepper.EachInitial(t.Context(), func(s domain.State) bool {
			starts = append(starts, s)
			return true
		}))
		assert.Equal(t, []domain.State{from}, starts)
		var steps []string
		require.NoError(t, stepper.EachSuccessor(t.Context(), from, func(move domain.Move, to domain.State) bool {
			steps = append(steps, p.FormatMove(move)+": "+p.FormatState(to))
			return true
		}))
		assert.ElementsMatch(t, []string{"!turn: {n = 0, lamp = off}", "turn: {n = 1, lamp = off}", "turn: {n = 1, lamp = on}"}, steps)
	}
}

func TestProgressIsReported(t *testing.T) {
	var lock sync.Mutex
	var phases []string
	ctx := holdfast.WithProgress(t.Context(), func(p holdfast.Progress) {
		lock.Lock()
		defer lock.Unlock()
		phases = append(phases, p.Phase)
	})
	_, err := parse(t, dial, holdfast.LoadOptions{Goal: "n = 2"}).Solve(ctx, holdfast.SolveOptions{Kind: holdfast.Strong, Region: true})
	require.NoError(t, err)
	assert.Subset(t, phases, []string{"encoding", "strong"})
}

func TestNoCallAnswersAnotherQuestion(t *testing.T) {
	// Without its bridge, grounding finds that the courier is never there.
	courier := strings.Replace(exampleText(t, "courier", 0), "(road depot bridge)", "", 1)
	m := parse(t, courier, holdfast.LoadOptions{})
	_, err := m.Solve(t.Context(), holdfast.SolveOptions{AllStates: true})
	require.ErrorContains(t, err, "LoadOptions.AllStates")
	_, err = parse(t, courier, holdfast.LoadOptions{AllStates: true}).Solve(t.Context(), holdfast.SolveOptions{AllStates: true})
	require.NoError(t, err)

	careful, err := m.WithGoals(t.Context(), holdfast.Goals{Avoid: []string{"at(house)"}})
	require.NoError(t, err)
	_, err = careful.Check(t.Context(), holdfast.CheckOptions{Properties: []holdfast.Property{{Logic: holdfast.CTL, Formula: "EF at(house)"}}})
	require.ErrorContains(t, err, "Goals.Avoid")
}

type region interface {
	Wins() bool
	Size() *big.Int
	Level(domain.State) (int, bool)
}

func TestTheGamesOfBothBackendsAgree(t *testing.T) {
	testkit.Check(t, 60, func(t *rapid.T) {
		p, ctx := testkit.RandomProblem(t), t.Context()
		sets, err := symbolic.NewGame(ctx, p)
		require.NoError(t, err)
		graph, err := explicit.NewGame(ctx, p)
		require.NoError(t, err)
		describe := func(r region, err error) []string {
			require.NoError(t, err)
			lines := []string{fmt.Sprint(r.Wins(), r.Size())}
			for _, s := range append(testkit.Enumerate(p, true).States, nil) {
				lines = append(lines, fmt.Sprint(r.Level(s)))
			}
			return lines
		}
		require.Equal(t, describe(graph.Maintain(ctx, 1)), describe(sets.Maintain(ctx, 1)))
		require.Equal(t, describe(graph.Strong(ctx)), describe(sets.Strong(ctx)))
		require.Equal(t, describe(graph.StrongCyclic(ctx)), describe(sets.StrongCyclic(ctx)))
		require.Equal(t, describe(graph.Weak(ctx)), describe(sets.Weak(ctx)))
	})
}

func TestTheExplicitBackendAndTheReadersLinkNoBDD(t *testing.T) {
	const module = "github.com/holdfast-mc/holdfast/"
	linked := []string{"explicit", "internal/load", "policy"}
	for i := 0; i < len(linked); i++ {
		pkg, err := build.ImportDir(linked[i], 0)
		require.NoError(t, err)
		for _, path := range pkg.Imports {
			if folder, ours := strings.CutPrefix(path, module); ours && !slices.Contains(linked, folder) {
				linked = append(linked, folder)
			}
		}
	}
	assert.Contains(t, linked, "domain")
	assert.NotContains(t, linked, "bdd")
}
