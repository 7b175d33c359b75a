package convert_test

import (
	"context"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var (
	cyclic = holdfast.SolveOptions{Kind: holdfast.StrongCyclic}
	fair   = holdfast.SolveOptions{Kind: holdfast.Fair}
)

func solvesAsPDDL(t require.TestingT, m *holdfast.Model, opts holdfast.ConvertOptions) bool {
	opts.To = "pddl"
	return solve(t, readBack(t, m, opts), cyclic).Wins
}

func TestQNPToFONDAgreesWithTheSolverAndWithSieve(t *testing.T) {
	terminates := tally{}
	testkit.Check(t, 600, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		if !convert.HasNumbers(p) {
			return
		}
		m, sys := model(t, p), testkit.Enumerate(p, false)
		solvable, strongCyclic := solve(t, m, fair).Wins, solve(t, m, cyclic).Wins
		if strongCyclic {
			terminates[solvable]++
		}
		if region := sys.FairRegion(); region != nil {
			for s, state := range sys.States {
				if p.Init.Holds(state) {
					require.Equal(t, solvable, region[s], testkit.Describe(p))
				}
			}
		}
		require.Equal(t, solvable, solvesAsPDDL(t, m, holdfast.ConvertOptions{}), testkit.Describe(p))
		require.Equal(t, strongCyclic, solvesAsPDDL(t, m, holdfast.ConvertOptions{Direct: true}), testkit.Describe(p))
		require.True(t, solvable || !solvesAsPDDL(t, m, holdfast.ConvertOptions{NoSimplify: true, StackDepth: 2, CounterBits: 1}))
		if len(p.Fluents) <= 3 {
			require.Equal(t, solvable, solvesAsPDDL(t, m, holdfast.ConvertOptions{NoSimplify: true}), testkit.Describe(p))
		}
	})
	t.Log(terminates)
	require.Positive(t, min(terminates[true], terminates[false]))
}

const nested = `nested
2 x 1 y 1
2 x 1 y 1
1 x 0
2
outer
2 x 1 y 0
2 x 0 y 1
inner
1 y 1
1 y 0
`

func TestWellOrderedNumbersNeedNoStack(t *testing.T) {
	m := parse(t, "qnp", nested)
	full, warnings := converted(t, m, holdfast.ConvertOptions{To: "pddl"})
	direct, more := converted(t, m, holdfast.ConvertOptions{To: "pddl", Direct: true})
	require.Equal(t, direct, full)
	require.Empty(t, append(warnings, more...))
}

func TestAShallowStackLosesPoliciesAndSaysSo(t *testing.T) {
	m, opts := parse(t, "qnp", nested), holdfast.ConvertOptions{To: "pddl", NoSimplify: true}
	require.True(t, solvesAsPDDL(t, m, opts))
	opts.StackDepth = 1
	require.False(t, solvesAsPDDL(t, m, opts))
	_, warnings := converted(t, m, opts)
	require.Len(t, warnings, 1)
	require.Contains(t, warnings[0], "the stack depth is 1, below the 2")
}

func TestCorpusQNPsKeepTheirVerdicts(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "qnp", "expected.tsv")) {
		if !strings.HasSuffix(row["files"], ".qnp") {
			continue
		}
		t.Run(row["files"], func(t *testing.T) {
			m, err := holdfast.Load(t.Context(), []string{testkit.CorpusPath(t, "qnp", row["files"])}, holdfast.LoadOptions{})
			require.NoError(t, err)
			require.Equal(t, row["solvable"] == "yes", solvesAsPDDL(t, m, holdfast.ConvertOptions{}))
		})
	}
}

func TestFONDToQNPKeepsItsVerdict(t *testing.T) {
	verdicts := tally{}
	testkit.Check(t, 150, func(t *rapid.T) {
		m := drawModel(t, 16)
		for _, kind := range []holdfast.Kind{holdfast.Strong, holdfast.StrongCyclic} {
			wins := solve(t, m, holdfast.SolveOptions{Options: enumerating, Kind: kind}).Wins
			verdicts[wins]++
			qnp := readBack(t, m, holdfast.ConvertOptions{To: "qnp", Kind: kind})
			require.Equal(t, wins, solve(t, qnp, holdfast.SolveOptions{Options: enumerating}).Wins, "%s\n%s", kind, testkit.Describe(m.Problem()))
			require.Equal(t, wins, solve(t, readBack(t, m, holdfast.ConvertOptions{To: "pddl"}), holdfast.SolveOptions{Options: enumerating, Kind: kind}).Wins)
		}
	})
	verdicts.requireBoth(t)
}

// A run may miss the goal forever while both outcomes of the toss recur, each in the wrong state.
func TestFairnessIsKeptStateByState(t *testing.T) {
	m := parse(t, "pddl", `
(define (domain coin) (:requirements :non-deterministic :negative-preconditions)
  (:predicates (tossed) (heads) (call-heads) (won))
  (:action toss :parameters () :precondition (not (tossed)) :effect (and (tossed) (oneof (heads) (not (heads)))))
  (:action win-heads :parameters () :precondition (and (tossed) (heads) (call-heads)) :effect (won))
  (:action win-tails :parameters () :precondition (and (tossed) (not (heads)) (not (call-heads))) :effect (won))
  (:action call-heads :parameters () :precondition (and (tossed) (heads)) :effect (and (call-heads) (not (tossed))))
  (:action call-tails :parameters () :precondition (and (tossed) (not (heads))) :effect (and (not (call-heads)) (not (tossed)))))
(define (problem once) (:domain coin) (:init) (:goal (won)))`)
	require.True(t, solve(t, readBack(t, m, holdfast.ConvertOptions{To: "qnp"}), fair).Wins)
	require.False(t, solve(t, readBack(t, m, holdfast.ConvertOptions{To: "qnp", Kind: holdfast.Strong}), fair).Wins)
}

func TestSmallCorpusFONDProblemsKeepTheirVerdicts(t *testing.T) {
	tried := 0
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		states, err := strconv.Atoi(row["reachable"])
		seconds, untimed := strconv.ParseFloat(row["pr2_cpu"], 64)
		if err != nil || untimed != nil || states > 200 || seconds > 1.5 {
			continue
		}
		tried++
		t.Run(row["problem"], func(t *testing.T) {
			paths := []string{testkit.CorpusPath(t, "fond", row["domain"]), testkit.CorpusPath(t, "fond", row["problem"])}
			m, err := holdfast.Load(t.Context(), paths, holdfast.LoadOptions{})
			require.NoError(t, err)
			for kind, column := range map[holdfast.Kind]string{holdfast.Strong: "strong", holdfast.StrongCyclic: "strong_cyclic"} {
				qnp := readBack(t, m, holdfast.ConvertOptions{To: "qnp", Kind: kind})
				require.Equal(t, row[column] == "yes", solve(t, qnp, holdfast.SolveOptions{Options: enumerating}).Wins, kind)
			}
		})
	}
	require.Positive(t, tried)
}

// drawChoices draws a problem whose actions make several choices, which may disagree with each other and with the sure effects.
func drawChoices(t *rapid.T) *domain.Problem {
	p := &domain.Problem{}
	var start []*domain.Expr
	for i := range 4 {
		start = append(start, p.AddFluent(domain.Var{Name: "p" + strconv.Itoa(i)}).Is(0))
	}
	atom := rapid.SampledFrom(p.Fluents)
	effect := rapid.Custom(func(t *rapid.T) *domain.Effect {
		return domain.Assign(atom.Draw(t, "atom"), domain.Truth(rapid.IntRange(0, 2).Draw(t, "value") > 0))
	})
	for i := range rapid.IntRange(2, 4).Draw(t, "actions") {
		parts := rapid.SliceOfN(effect, 0, 2).Draw(t, "sure")
		for range rapid.IntRange(1, 3).Draw(t, "choices") {
			parts = append(parts, domain.OneOf(rapid.SliceOfN(effect, 2, 2).Draw(t, "outcomes")...))
		}
		pre := atom.Draw(t, "needed").Is(domain.Value(i % 2))
		p.Actions = append(p.Actions, domain.Action{Name: "a" + strconv.Itoa(i), Pre: pre, Effect: domain.All(parts...)})
	}
	p.Init, p.Goal = domain.And(start...), domain.And(p.Fluents[0].Is(1), atom.Draw(t, "goal").Is(domain.Value(len(p.Actions)%2)))
	return p
}

func TestSeveralChoicesKeepTheVerdictOfTheBruteForce(t *testing.T) {
	verdicts := tally{}
	testkit.Check(t, 150, func(t *rapid.T) {
		p := drawChoices(t)
		m := model(t, p)
		for _, kind := range []backend.Kind{backend.Strong, backend.StrongCyclic} {
			q := backend.Question{Kind: kind}
			want, err := backend.Open(backend.Explicit, backend.Options{}).Region(context.Background(), p, q)
			require.NoError(t, err)
			testkit.CheckSolution(t, p, q, want)
			wins := want.Summary().Wins
			verdicts[wins]++
			qnp := readBack(t, m, holdfast.ConvertOptions{To: "qnp", Kind: holdfast.Kind(kind)})
			require.Equal(t, wins, solve(t, qnp, holdfast.SolveOptions{Options: enumerating}).Wins, "%s\n%s", kind, testkit.Describe(p))
			pddl := readBack(t, m, holdfast.ConvertOptions{To: "pddl"})
			require.Equal(t, wins, solve(t, pddl, holdfast.SolveOptions{Options: enumerating, Kind: holdfast.Kind(kind)}).Wins)
		}
	})
	verdicts.requireBoth(t)
}

func TestTheQNPGrowsLinearlyWithTheChoicesOfAnAction(t *testing.T) {
	lines := func(coins int) int {
		p := &domain.Problem{}
		var tosses []*domain.Effect
		var tails []*domain.Expr
		for i := range coins {
			heads := p.AddFluent(domain.Var{Name: "heads" + strconv.Itoa(i)})
			tosses = append(tosses, domain.OneOf(domain.Assign(heads, domain.True()), domain.Assign(heads, domain.False())))
			tails = append(tails, heads.Is(0))
		}
		p.Init, p.Goal = domain.And(tails...), p.Fluents[0].Expr()
		p.Actions = []domain.Action{{Name: "toss", Effect: domain.All(tosses...)}}
		text, _ := converted(t, model(t, p), holdfast.ConvertOptions{To: "qnp"})
		return strings.Count(text, "\n")
	}
	require.Equal(t, lines(40)-lines(20), lines(60)-lines(40))
}
