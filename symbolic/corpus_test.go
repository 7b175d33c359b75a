package symbolic_test

import (
	"context"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

// Rows with more states or ground actions than these run only if HOLDFAST_FULL is set.
const (
	quickStates  = 5000
	quickActions = 10_000
)

func fondProblem(t testing.TB, domainFile, problemFile string) *domain.Problem {
	var files []*source.File
	for _, name := range []string{domainFile, problemFile} {
		file, err := source.Open(testkit.CorpusPath(t, "fond", name))
		require.NoError(t, err)
		files = append(files, file)
	}
	m, err := pddl.Read(context.Background(), files)
	require.NoError(t, err)
	return m.Problem
}

func TestTheFONDSuite(t *testing.T) {
	full := testkit.FullRun()
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		states, err := strconv.Atoi(row["reachable"])
		if err != nil || !full && states > quickStates {
			continue
		}
		t.Run(row["problem"], func(t *testing.T) {
			p := fondProblem(t, row["domain"], row["problem"])
			if !full && len(p.Actions) > quickActions {
				t.Skip("HOLDFAST_FULL is not set")
			}
			for kind, columns := range map[backend.Kind]struct{ verdict, level string }{
				backend.Weak:         {"weak", "weak_dist"},
				backend.Strong:       {"strong", "strong_dist"},
				backend.StrongCyclic: {verdict: "strong_cyclic_oracle"},
			} {
				solution, err := backend.Open(backend.Symbolic, backend.Options{}).Region(t.Context(), p, backend.Question{Kind: kind})
				require.NoError(t, err)
				summary := solution.Summary()
				assert.Equal(t, row["reachable"], summary.Universe.String(), kind)
				assert.Equal(t, row[columns.verdict] == "yes", summary.Wins, kind)
				if summary.Wins && columns.level != "" {
					assert.Equal(t, row[columns.level], strconv.Itoa(summary.Level), kind)
				}
			}
		})
	}
}

func BenchmarkRegion(b *testing.B) {
	for _, files := range [][2]string{
		{"blocksworld/domain.pddl", "blocksworld/p1.pddl"},
		{"chain-of-rooms/domain.pddl", "chain-of-rooms/p50.pddl"},
		{"tireworld/domain.pddl", "tireworld/p15.pddl"},
	} {
		b.Run(files[1], func(b *testing.B) {
			p := fondProblem(b, files[0], files[1])
			for b.Loop() {
				_, err := backend.Open(backend.Symbolic, backend.Options{}).Region(b.Context(), p, backend.Question{Kind: backend.StrongCyclic})
				require.NoError(b, err)
			}
		})
	}
}
