package holdfast_test

import (
	"cmp"
	"context"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var everyBackend = []holdfast.Options{{}, {Engine: holdfast.Rudd}, {Backend: holdfast.Explicit}}

func isControllable(s aig.Signal) bool { return strings.HasPrefix(s.Name, "controllable_") }

func nobodys(aig.Signal) bool { return false }

// safeRegion is the definition of the kind safety.
func safeRegion(sys *testkit.System, avoid *domain.Expr) []bool {
	wins := make([]bool, len(sys.States))
	for s, state := range sys.States {
		wins[s] = !avoid.Holds(state)
	}
	for range sys.States {
		for s, choices := range sys.Choices {
			goesOn := sys.Problem.DeadEndsRepeat && len(choices) == 0
			for _, c := range choices {
				stays := every(c.To, func(to int) bool { return wins[to] })
				goesOn, wins[s] = goesOn || stays, wins[s] && (stays || c.Owner == domain.Agent)
			}
			wins[s] = wins[s] && goesOn
		}
	}
	return wins
}

func TestSafetyIsAsDefined(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, 250, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		avoid := domain.And(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain))
		plain, err := holdfast.NewModel(p)
		require.NoError(t, err)
		m, err := plain.WithGoals(t.Context(), holdfast.Goals{Avoid: []string{formula.Format(&p.Domain, avoid)}})
		require.NoError(t, err)
		sys := testkit.Enumerate(p, false)
		wins := safeRegion(sys, avoid)
		opts := holdfast.SolveOptions{Options: rapid.SampledFrom(everyBackend).Draw(t, "backend"), Kind: holdfast.Safety}
		if rapid.Bool().Draw(t, "most permissive") {
			opts.Region, opts.Shape = true, holdfast.Safe
		}
		s, err := m.Solve(t.Context(), opts)
		require.NoError(t, err)
		require.Equal(t, every(sys.Initial, func(i int) bool { return wins[i] }), s.Wins)
		seen[s.Wins]++
		if opts.Region {
			require.NoError(t, s.EachWinner(t.Context(), func(w holdfast.Winner) bool {
				i, _ := sys.Find(w.State)
				safe := slices.DeleteFunc(slices.Clone(sys.Choices[i]), func(c testkit.Choice) bool {
					return c.Owner != domain.Agent || !every(c.To, func(to int) bool { return wins[to] })
				})
				return assert.True(t, wins[i]) && assert.Len(t, w.Moves, len(safe))
			}))
		}
		if !s.Wins {
			d, err := s.Defeat(t.Context())
			require.NoError(t, err)
			last, _ := sys.Find(d.Trace.Steps[len(d.Trace.Steps)-1].State)
			require.True(t, avoid.Holds(sys.States[last]) || len(sys.Choices[last]) == 0)
			return
		}
		found, err := s.Policy(t.Context(), "")
		require.NoError(t, err)
		v, err := m.Verify(t.Context(), found, holdfast.VerifyOptions{Options: rapid.SampledFrom(everyBackend).Draw(t, "judge"), Kind: holdfast.Safety})
		require.NoError(t, err)
		require.True(t, v.Wins, v.Reason)
	})
	assert.Greater(t, min(seen[true], seen[false]), 40)
}

func TestCircuitsAndTheirGamesAreAsDefined(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, 300, func(t *rapid.T) {
		c, binary := testkit.RandomCircuit(t), rapid.Bool().Draw(t, "binary")
		text := map[bool][]byte{false: c.Text(), true: c.Binary()}[binary]
		options := rapid.SampledFrom(everyBackend).Draw(t, "backend")

		m, err := holdfast.Parse(t.Context(), "circuit", text, holdfast.LoadOptions{})
		require.NoError(t, err)
		r, err := m.Check(t.Context(), holdfast.CheckOptions{Options: options})
		require.NoError(t, err)
		require.Equal(t, testkit.Realizable(c, nobodys), r.Holds)

		m, err = holdfast.Parse(t.Context(), "game", text, holdfast.LoadOptions{Game: true})
		require.NoError(t, err)
		s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: options})
		require.NoError(t, err)
		require.Equal(t, testkit.Realizable(c, isControllable), s.Wins)
		seen[s.Wins]++
		if !s.Wins {
			return
		}
		written, err := s.Controller(t.Context(), binary)
		require.NoError(t, err)
		controlled, err := aig.Parse(t.Context(), "controller", string(written))
		require.NoError(t, err)
		require.False(t, slices.ContainsFunc(controlled.Inputs, isControllable))
		require.True(t, testkit.Realizable(controlled, nobodys))
		if !binary {
			require.Subset(t, controlled.Gates, c.Gates)
		}
	})
	assert.Greater(t, min(seen[true], seen[false]), 50)
}

func TestJusticeAndFairness(t *testing.T) {
	// The latch follows the input, and the property is broken if the latch can be set again and again.
	for text, holds := range map[string]bool{
		"aag 2 1 1 0 0 0 0 1\n2\n4 2\n1\n4\n":         false,
		"aag 2 1 1 0 0 0 1 1\n2\n4 2\n3\n1\n4\n":      true,
		"aag 2 1 1 0 0 0 0 1 1\n2\n4 2\n2\n4\n5\n3\n": false,
		"aag 2 1 1 0 0 0 0 1 1\n2\n4 4 4\n1\n4\n5\n":  true,
	} {
		for _, options := range everyBackend {
			r, err := parse(t, text, holdfast.LoadOptions{}).Check(t.Context(), holdfast.CheckOptions{Options: options})
			require.NoError(t, err)
			assert.Equal(t, holds, r.Holds, text)
		}
	}
}

func TestTheAgentSeesWhatTheEnvironmentSets(t *testing.T) {
	const game = `MODULE main IVAR coin : boolean; call : boolean; VAR won : boolean; lost : boolean;
		INIT !won & !lost ASSIGN next(won) := !lost & (won | $win); next(lost) := !won & (lost | $lose);`
	for rule, want := range map[[3]string]string{
		{"call = coin", "call != coin", ""}:    "weak strong strong-cyclic maintain safety",
		{"coin", "FALSE", ""}:                  "weak strong-cyclic safety",
		{"coin", "!coin", ""}:                  "",
		{"coin", "!coin", "TRANS coin"}:        "weak strong strong-cyclic maintain safety",
		{"!coin", "coin", "TRANS coin -> won"}: "weak strong strong-cyclic maintain safety",
		{"coin", "FALSE", "TRANS coin & !won"}: "weak strong strong-cyclic maintain",
	} {
		text := strings.NewReplacer("$win", rule[0], "$lose", rule[1]).Replace(game) + rule[2]
		m, err := parse(t, text, holdfast.LoadOptions{Goal: "won", EnvInputs: []string{"co*"}}).WithGoals(t.Context(), holdfast.Goals{Avoid: []string{"lost"}})
		require.NoError(t, err)
		for _, kind := range []holdfast.Kind{holdfast.Weak, holdfast.Strong, holdfast.StrongCyclic, holdfast.Maintain, holdfast.Safety} {
			c, s, err := m.CompareSolve(t.Context(), holdfast.SolveOptions{Kind: kind})
			require.NoError(t, err)
			assert.Empty(t, c.Difference)
			assert.Equal(t, slices.Contains(strings.Fields(want), string(kind)), s.Wins, "%s %s", rule, kind)
		}
	}
}

func asCircuit(t require.TestingT, m *holdfast.Model, opts holdfast.ConvertOptions) []byte {
	opts.To = "aiger"
	c, err := m.Convert(context.Background(), opts)
	require.NoError(t, err)
	return []byte(c.Files[0].Text)
}

func TestAModelAsACircuitKeepsItsInvariants(t *testing.T) {
	seen := map[bool]int{}
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		invariant := domain.Or(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain))
		m, err := holdfast.NewModel(p)
		require.NoError(t, err)
		opts := holdfast.ConvertOptions{Invariant: formula.Format(&p.Domain, invariant), Binary: rapid.Bool().Draw(t, "binary")}
		want := !slices.ContainsFunc(testkit.Enumerate(p, false).States, func(s domain.State) bool { return !invariant.Holds(s) })
		if s, err := m.Solve(t.Context(), holdfast.SolveOptions{Kind: holdfast.Weak}); err == nil && s.Wins && rapid.Bool().Draw(t, "policy") {
			opts.Policy, err = s.Policy(t.Context(), "")
			require.NoError(t, err)
			r, err := m.Check(t.Context(), holdfast.CheckOptions{Policy: opts.Policy, Properties: []holdfast.Property{{Logic: holdfast.Invariant, Formula: opts.Invariant}}})
			require.NoError(t, err)
			want = r.Holds
		}
		back, err := holdfast.Parse(t.Context(), "circuit", asCircuit(t, m, opts), holdfast.LoadOptions{})
		require.NoError(t, err)
		r, err := back.Check(t.Context(), holdfast.CheckOptions{})
		require.NoError(t, err)
		require.Equal(t, want, r.Holds, "%s\n%s", opts.Invariant, testkit.Describe(p))
		seen[want]++
	})
	assert.Greater(t, min(seen[true], seen[false]), 30)
}

func TestABCAgreesOnTheInvariantsOfTheCorpus(t *testing.T) {
	testkit.NeedABC(t)
	finished := map[bool]int{}
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "smv", "expected.tsv")) {
		if seconds, err := strconv.ParseFloat(row["cpu_best"], 64); row["same_as"] != "-" || (err != nil || seconds > 0.1) && !testkit.FullRun() {
			continue
		}
		m, err := holdfast.Load(t.Context(), []string{testkit.CorpusPath(t, "smv", row["file"])}, holdfast.LoadOptions{})
		require.NoError(t, err)
		converted, err := m.Convert(t.Context(), holdfast.ConvertOptions{To: "aiger"})
		if err != nil {
			require.ErrorContains(t, err, "has no invariant")
			continue
		}
		c, err := aig.Parse(t.Context(), row["file"], converted.Files[0].Text)
		require.NoError(t, err)
		r, err := m.Check(t.Context(), holdfast.CheckOptions{})
		require.NoError(t, err)
		specs := r.Specs
		for _, output := range c.Outputs {
			specs = specs[slices.IndexFunc(specs, func(s holdfast.Spec) bool { return cmp.Or(s.Name, s.Text) == output.Name }):]
			c.Outputs = []aig.Signal{output}
			if safe, ok := testkit.AskABC(t, c.Binary()); ok {
				assert.Equal(t, specs[0].Holds, safe, "%s: %s", row["file"], output.Name)
				finished[safe]++
			} else {
				t.Logf("ABC leaves open %s: %s", row["file"], output.Name)
			}
			specs = specs[1:]
		}
	}
	t.Logf("ABC proves %d and refutes %d", finished[true], finished[false])
	assert.Positive(t, finished[true])
}

func TestTheGamesOfTheCorpusAndTheirControllers(t *testing.T) {
	testkit.NeedABC(t)
	proved, spoilt := 0, 0
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "games", "expected.tsv")) {
		if seconds, err := strconv.ParseFloat(row["peer_cpu"], 64); err != nil || seconds > 0.1 {
			continue
		}
		text, err := os.ReadFile(testkit.CorpusPath(t, "games", row["file"]))
		require.NoError(t, err)
		m := parse(t, string(text), holdfast.LoadOptions{Game: true})
		s, err := m.Solve(t.Context(), holdfast.SolveOptions{})
		require.NoError(t, err)
		require.Equal(t, row["status"] == "realizable", s.Wins, row["file"])
		if !s.Wins {
			_, err := s.Defeat(t.Context())
			require.NoError(t, err)
			continue
		}
		written, err := s.Controller(t.Context(), false)
		require.NoError(t, err)
		c, err := aig.Parse(t.Context(), row["file"], string(written))
		require.NoError(t, err)
		safe, finished := testkit.AskABC(t, c.Binary())
		require.True(t, safe || !finished, row["file"])
		proved += map[bool]int{true: 1}[safe]

		// Every input of the agent is a gate whose right side is true, and is now turned round.
		for i, g := range c.Gates {
			if g.Right == aig.True {
				c.Gates[i].Left = g.Left.Not()
			}
		}
		safe, finished = testkit.AskABC(t, c.Binary())
		spoilt += map[bool]int{true: 1}[finished && !safe]
	}
	assert.Greater(t, proved, 10)
	assert.Greater(t, spoilt, 10)
}
