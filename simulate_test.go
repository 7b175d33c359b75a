package holdfast_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/models"
	"github.com/holdfast-mc/holdfast/policy"
)

// solvedAtRandom draws a game that has an initial state, and solves it.
func solvedAtRandom(t *rapid.T) (*holdfast.Model, *holdfast.Solution) {
	p := testkit.RandomProblem(t)
	if len(testkit.Enumerate(p, false).Initial) == 0 {
		t.SkipNow()
	}
	m, err := holdfast.NewModel(p)
	require.NoError(t, err)
	opts := holdfast.SolveOptions{Region: true, Kind: holdfast.Maintain}
	opts.Backend = rapid.SampledFrom([]holdfast.Backend{holdfast.Symbolic, holdfast.Explicit}).Draw(t, "backend")
	if !p.HasEnvironment() {
		opts.Kind = rapid.SampledFrom([]holdfast.Kind{holdfast.Strong, holdfast.StrongCyclic}).Draw(t, "kind")
	} else if k := rapid.IntRange(-1, 3).Draw(t, "k"); k >= 0 {
		opts.Window = holdfast.Within(k)
	}
	s, err := m.Solve(t.Context(), opts)
	require.NoError(t, err)
	return m, s
}

// longestPause returns the most states in a row that are outside the goal, with only the agent moving between them.
func longestPause(p *domain.Problem, t *domain.Trace) int {
	longest, length := 0, 0
	for _, step := range t.Steps {
		length++
		if p.Goal.Holds(step.State) {
			length = 0
		}
		longest = max(longest, length)
		if step.Move != nil && p.Actions[step.Move.Action].Owner == domain.Environment {
			length = 0
		}
	}
	return longest
}

func TestRunsOfAWinningPolicyFollowItAndNeverFail(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		m, s := solvedAtRandom(t)
		if !s.Wins {
			return
		}
		p := m.Problem()
		found, err := s.Policy(t.Context(), rapid.SampledFrom([]holdfast.Form{holdfast.AsRules, holdfast.AsDiagram}).Draw(t, "form"))
		require.NoError(t, err)
		simulator, err := m.Simulator(t.Context(), holdfast.SimulateOptions{Policy: found, Interference: 0.3})
		require.NoError(t, err)
		for range 5 {
			run, err := simulator.Run(t.Context(), 20)
			require.NoError(t, err)
			require.NoError(t, backend.Replay(p, run.Trace))
			require.Contains(t, []holdfast.Ending{"goal", "steps"}, run.Ending)
			for _, step := range run.Trace.Steps {
				if step.Move != nil && p.Actions[step.Move.Action].Owner == domain.Agent {
					require.True(t, rules.Of(found).Offered(step.State)(*step.Move))
				}
			}
			if s.K != nil {
				require.LessOrEqual(t, longestPause(p, run.Trace), *s.K)
			}
		}
	})
}

func TestTheAdversaryDefeatsAnAgentThatMovesAtRandom(t *testing.T) {
	const steps = 150
	testkit.Check(t, 500, func(t *rapid.T) {
		m, s := solvedAtRandom(t)
		simulator, err := m.Simulator(t.Context(), holdfast.SimulateOptions{Adversary: s})
		if s.Wins {
			require.ErrorContains(t, err, "a policy wins")
			return
		}
		require.NoError(t, err)
		p := m.Problem()
		run, err := simulator.Run(t.Context(), steps)
		require.NoError(t, err)
		require.NoError(t, backend.Replay(p, run.Trace))
		pause, last := longestPause(p, run.Trace), run.Trace.Steps[len(run.Trace.Steps)-1].State
		switch {
		case run.Ending == "hopeless":
			require.False(t, reachesGoal(testkit.Enumerate(p, false), last))
		case s.K != nil:
			require.EqualValues(t, holdfast.TooSlow, run.Ending)
			require.Greater(t, pause, *s.K)
		default:
			require.NotEqual(t, holdfast.StrongCyclic, s.Kind, "a lost strong-cyclic game ends out of reach of the goal")
			require.Greater(t, pause, steps/2)
		}
		if s.Kind != holdfast.Maintain {
			require.Equal(t, len(run.Trace.Steps), pause)
		}
	})
}

// reachesGoal reports whether some run of the agent leads from a state to the goal.
func reachesGoal(sys *testkit.System, from domain.State) bool {
	first, _ := sys.Find(from)
	seen := map[int]bool{first: true}
	for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
		if sys.Problem.Goal.Holds(sys.States[queue[0]]) {
			return true
		}
		for _, c := range sys.Choices[queue[0]] {
			for _, to := range c.To {
				if c.Owner == domain.Agent && !seen[to] {
					seen[to], queue = true, append(queue, to)
				}
			}
		}
	}
	return false
}

func TestWideInputsAndManyInitialStatesAreDrawnVariously(t *testing.T) {
	const text = `MODULE main
IVAR key : unsigned word[64]; amount : 0..1000000000;
VAR x : unsigned word[64]; y : unsigned word[64]; total : 0..1000000000;
INIT (x & 0uh64_ffffffff00000000) = 0ud64_0
INVAR (x xor y) = 0uh64_0123456789abcdef
TRANS (next(x) xor key) = x & next(total) + amount = 1000000000`
	m, err := holdfast.Parse(t.Context(), "wide.smv", []byte(text), holdfast.LoadOptions{})
	require.NoError(t, err)
	simulator, err := m.Simulator(t.Context(), holdfast.SimulateOptions{})
	require.NoError(t, err)
	const runs, steps = 10, 10
	seen := map[string]bool{}
	for range runs {
		run, err := simulator.Run(t.Context(), steps)
		require.NoError(t, err)
		require.NoError(t, backend.Replay(m.Problem(), run.Trace))
		for _, step := range run.Trace.Steps {
			seen[backend.StateKey(step.State)] = true
		}
	}
	assert.Len(t, seen, runs*(steps+1))
}

func TestEveryExampleIsSimulated(t *testing.T) {
	examples, err := models.All()
	require.NoError(t, err)
	for _, example := range examples {
		m := parseExample(t, example, 0)
		simulator, err := m.Simulator(t.Context(), holdfast.SimulateOptions{Interference: 0.5})
		require.NoError(t, err)
		run, err := simulator.Run(t.Context(), 30)
		require.NoError(t, err, example.Name)
		require.NoError(t, backend.Replay(m.Problem(), run.Trace), example.Name)
	}
}

func parseExample(t testing.TB, example models.Example, size int) *holdfast.Model {
	files, err := example.Files(size)
	require.NoError(t, err)
	m, err := holdfast.Parse(t.Context(), files[0].Name, []byte(files[0].Text), holdfast.LoadOptions{})
	require.NoError(t, err)
	return m
}

// BenchmarkSimulate makes 100 runs of 1,000 steps among 1,000 rooms.
func BenchmarkSimulate(b *testing.B) {
	rooms, err := models.Find("rooms")
	require.NoError(b, err)
	m := parseExample(b, rooms, 1000)
	cleaning, err := policy.Parse(b.Context(), "rooms.policy", []byte("when dirty(?r) do clean(?r)"), m.Problem())
	require.NoError(b, err)
	for name, p := range map[string]*policy.Policy{"free": nil, "policy": cleaning} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				simulator, err := m.Simulator(b.Context(), holdfast.SimulateOptions{Policy: p, Interference: 0.25})
				require.NoError(b, err)
				for range 100 {
					run, err := simulator.Run(b.Context(), 1000)
					require.NoError(b, err)
					require.Len(b, run.Trace.Steps, 1001)
				}
			}
		})
	}
}

func TestTheCorporaAreSimulated(t *testing.T) {
	for _, corpus := range []string{"smv", "cplus"} {
		rows := testkit.ReadTable(t, testkit.CorpusPath(t, corpus, "expected.tsv"))
		for _, row := range slices.CompactFunc(rows, func(a, b map[string]string) bool { return a["file"] == b["file"] }) {
			t.Run(row["file"], func(t *testing.T) {
				m, err := holdfast.Load(t.Context(), []string{testkit.CorpusPath(t, corpus, row["file"])}, holdfast.LoadOptions{Format: corpus})
				if err != nil {
					t.Skipf("the readers have their own tests: %v", err)
				}
				simulator, err := m.Simulator(t.Context(), holdfast.SimulateOptions{})
				require.NoError(t, err)
				run, err := simulator.Run(t.Context(), 50)
				require.NoError(t, err)
				require.NoError(t, backend.Replay(m.Problem(), run.Trace))
			})
		}
	}
}
