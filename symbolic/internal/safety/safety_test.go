package safety_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/safety"
)

// agree holds every method, on both engines and with reordering forced, against the explicit backend. It returns the verdict.
func agree(t *rapid.T, p *domain.Problem, avoid *domain.Expr) bool {
	o := backend.Objective{Problem: p, Question: backend.Question{Kind: backend.Safety}, Goals: backend.Goals{Avoid: avoid}}
	judge := backend.Open(backend.Explicit, backend.Options{})
	want, err := judge.SolveObjective(t.Context(), o, backend.Shaping{})
	require.NoError(t, err)
	method := safety.Method{
		Order: rapid.SampledFrom([]safety.Order{safety.Causal, safety.Search}).Draw(t, "order"), Split: rapid.Bool().Draw(t, "split"), Rounds: new(int),
	}
	engine := rapid.IntRange(0, 30).Draw(t, "engine")
	options := backend.Options{Rudd: engine%2 == 1, Stress: engine == 20}
	got, err := safety.New(t.Context(), p, avoid).Solve(t.Context(), method, options)
	require.NoError(t, err)
	require.Equal(t, want.Summary().Wins, got.Summary().Wins)
	if !got.Summary().Wins {
		fault, err := got.Defeat(t.Context())
		require.NoError(t, err)
		require.NoError(t, backend.Replay(p, fault.Trace))
		for _, step := range fault.Trace.Steps {
			entry, err := want.Entry(t.Context(), step.State)
			require.NoError(t, err)
			require.False(t, entry.Wins, "the environment let the agent go")
		}
		return false
	}
	policy, err := got.Policy(t.Context(), rapid.SampledFrom([]rules.Form{rules.AsRules, rules.AsDiagram, rules.AsFunctions}).Draw(t, "form"))
	require.NoError(t, err)
	v, err := judge.VerifyObjective(t.Context(), policy, o)
	require.NoError(t, err)
	require.Nil(t, v.Fault)
	return true
}

func read(t *rapid.T, text string, opts load.Options) *load.Model {
	m, err := load.Read(t.Context(), []*source.File{source.New("game", text)}, opts)
	require.NoError(t, err)
	return m
}

func TestCircuits(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, 300, func(t *rapid.T) {
		m := read(t, string(testkit.RandomCircuit(t).Text()), load.Options{Game: true})
		seen[agree(t, m.Problem, m.Avoid)]++
	})
	assert.Greater(t, min(seen[true], seen[false]), 50)
}

// These have wide values, next values that may not fit, guards, and starts that bind the environment.
func TestNumbersAndGuards(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, 200, func(t *rapid.T) {
		var text strings.Builder
		text.WriteString("MODULE main VAR level : -1..5; mode : {low, mid, high}; rain : 0..2; IVAR drain : 0..2; next_mode : {low, mid, high};\n")
		for _, lines := range [][]string{
			{"INIT level = 1", "INIT level = 3 & rain = 0", "INIT level = 4 & rain < 2 & mode = high", "INIT level = 0 & mode = low"},
			{"TRANS next(level) = level + rain - drain", "TRANS next(level) = (mode = high ? level - drain + 1 : level + rain - 1)", "ASSIGN next(level) := 0;"},
			{"ASSIGN next(mode) := next_mode;", "ASSIGN next(mode) := drain = 2 ? low : level > 2 ? high : mid;", ""},
			{"", "TRANS drain < 2 | mode != low", "TRANS drain > 0"},
		} {
			text.WriteString(rapid.SampledFrom(lines).Draw(t, "line") + "\n")
		}
		p := read(t, text.String(), load.Options{}).Problem
		seen[agree(t, p, domain.And(testkit.RandomCondition(t, &p.Domain), p.Fluents[0].Is(domain.Value(rapid.IntRange(-1, 5).Draw(t, "level")))))]++
	})
	assert.Greater(t, min(seen[true], seen[false]), 20)
}

// A timer that the agent can stop at one value takes a round for each tick after that.
func TestLongTimers(t *testing.T) {
	testkit.Check(t, 12, func(t *rapid.T) {
		last, stop := rapid.IntRange(1500, 2500).Draw(t, "last"), rapid.IntRange(0, 900).Draw(t, "stop")
		start := stop + rapid.SampledFrom([]int{-stop, 0, 1}).Draw(t, "start")
		p := read(t, fmt.Sprintf(`MODULE main VAR time : 0..%d; tick : boolean; IVAR hold : boolean; INIT time = %d
			ASSIGN next(time) := hold & time = %d | !tick | time = %[1]d ? time : time + 1;`, last, start, stop), load.Options{}).Problem
		require.Equal(t, start <= stop, agree(t, p, p.Fluents[0].Is(domain.Value(last))))
	})
}

func TestWideningEndsAFixpointOfEndlessRounds(t *testing.T) {
	m, err := load.Read(t.Context(), []*source.File{source.New("timer.smv", `MODULE main VAR time : unsigned word[40]; tick : boolean; IVAR reset : boolean;
		ASSIGN init(time) := 0ud40_0; next(time) := reset & time = 0uh40_7fffffffff ? 0ud40_0 : tick ? time + 0ud40_1 : time;`)}, load.Options{})
	require.NoError(t, err)
	got, err := safety.New(t.Context(), m.Problem, m.Problem.Fluents[0].Is(1<<40-1)).Solve(t.Context(), safety.Method{Rounds: new(int)}, backend.Options{})
	require.NoError(t, err)
	assert.True(t, got.Summary().Wins)
}
