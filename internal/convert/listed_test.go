package convert_test

import (
	"context"
	"strconv"
	"strings"
	"testing"

	"github.com/crillab/gophersat/solver"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func model(t require.TestingT, p *domain.Problem) *holdfast.Model {
	m, err := holdfast.NewModel(p)
	require.NoError(t, err)
	return m
}

func parse(t require.TestingT, format, text string) *holdfast.Model {
	m, err := holdfast.Parse(context.Background(), "text", []byte(text), holdfast.LoadOptions{Format: format})
	require.NoError(t, err, text)
	return m
}

func converted(t require.TestingT, m *holdfast.Model, opts holdfast.ConvertOptions) (text string, warnings []string) {
	c, err := m.Convert(context.Background(), opts)
	require.NoError(t, err)
	for _, file := range c.Files {
		text += file.Text
	}
	return text, c.Warnings
}

// readBack converts a model and reads the text, which must draw no warning.
func readBack(t require.TestingT, m *holdfast.Model, opts holdfast.ConvertOptions) *holdfast.Model {
	text, _ := converted(t, m, opts)
	read := parse(t, opts.To, text)
	require.Empty(t, read.Warnings(), text)
	return read
}

func solve(t require.TestingT, m *holdfast.Model, opts holdfast.SolveOptions) *holdfast.Solution {
	s, err := m.Solve(context.Background(), opts)
	require.NoError(t, err)
	return s
}

var enumerating = holdfast.Options{Backend: holdfast.Explicit}

// drawModel draws a model that has an initial state and at most so many reachable ones.
func drawModel(t *rapid.T, states int64) *holdfast.Model {
	m := model(t, testkit.RandomProblem(t))
	reachable := solve(t, m, holdfast.SolveOptions{Options: enumerating, Kind: holdfast.Weak, Region: true}).Region.Universe.Int64()
	if reachable == 0 || reachable > states {
		t.Skip("too few or too many states")
	}
	return m
}

var questions = []holdfast.SolveOptions{
	{Kind: holdfast.Weak},
	{Kind: holdfast.Strong},
	{Kind: holdfast.StrongCyclic},
	{Kind: holdfast.Maintain, Window: holdfast.Within(0)},
	{Kind: holdfast.Maintain, Window: holdfast.Within(1)},
	{Kind: holdfast.Maintain, Window: holdfast.Within(2)},
	{Kind: holdfast.Maintain, Window: holdfast.Within(1000)},
	{Kind: holdfast.Maintain, Window: holdfast.LeastWindow()},
}

// A tally counts verdicts, so that a property cannot hold for want of one of them.
type tally map[bool]int

func (c tally) requireBoth(t *testing.T) {
	t.Helper()
	t.Logf("%d yes, %d no", c[true], c[false])
	require.Greater(t, min(c[true], c[false]), 10)
}

func TestFactsKeepRegions(t *testing.T) {
	testkit.Check(t, 100, func(t *rapid.T) {
		m := drawModel(t, 64)
		listed := readBack(t, m, holdfast.ConvertOptions{To: "facts"})
		for _, q := range questions {
			q.Options, q.Region = enumerating, true
			want, got := solve(t, m, q), solve(t, listed, q)
			require.Equal(t, want.Wins, got.Wins, q)
			require.Equal(t, want.K, got.K, q)
			require.Equal(t, want.Region, got.Region, q)
		}
	})
}

// satisfiable asks a SAT solver, having checked that the text is Horn and names and counts all it has.
func satisfiable(t require.TestingT, text string) bool {
	clauses := 0
	for line := range strings.Lines(text) {
		if line[0] != 'c' && line[0] != 'p' {
			clauses++
			require.LessOrEqual(t, strings.Count(line, " ")-strings.Count(line, "-"), 1, "not Horn: %s", line)
		}
	}
	header := "\np cnf " + strconv.Itoa(strings.Count(text, "\nc var ")) + " " + strconv.Itoa(clauses) + "\n"
	require.Contains(t, text, header)
	problem, err := solver.ParseCNF(strings.NewReader(text))
	require.NoError(t, err)
	return solver.New(problem).Solve() == solver.Sat
}

func TestHornEncodingsAreSatisfiableWhenThePapersSay(t *testing.T) {
	verdicts := tally{}
	testkit.Check(t, 150, func(t *rapid.T) {
		m := drawModel(t, 16)
		for _, q := range questions {
			q.Options = enumerating
			wins := solve(t, m, q).Wins
			verdicts[wins]++
			text, _ := converted(t, m, holdfast.ConvertOptions{To: "dimacs", Kind: q.Kind, Window: q.Window})
			require.Equal(t, wins, satisfiable(t, text), text)
			if q.Kind == holdfast.Weak || q.Kind == holdfast.Strong {
				text, _ = converted(t, m, holdfast.ConvertOptions{To: "dimacs", Kind: q.Kind, Linear: true})
				require.Equal(t, !wins, satisfiable(t, text), text)
			}
		}
	})
	verdicts.requireBoth(t)
}

func TestListingStopsAtItsBound(t *testing.T) {
	for _, init := range []string{"init(x) := 0;", ""} {
		m := parse(t, "smv", "MODULE main VAR x : 0..999999; ASSIGN "+init+" next(x) := (x + 1) mod 1000000;")
		_, err := m.Convert(t.Context(), holdfast.ConvertOptions{To: "facts"})
		require.ErrorIs(t, err, holdfast.ErrLimit)
		require.ErrorContains(t, err, "more than 100000")
	}
}
