package explicit_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestPlanningProblems(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		reachable, err := strconv.Atoi(row["reachable"])
		if err != nil || reachable > 10_000 && !testkit.FullRun() {
			continue
		}
		t.Run(row["problem"], func(t *testing.T) {
			var files []*source.File
			for _, column := range []string{"domain", "problem"} {
				file, err := source.Open(testkit.CorpusPath(t, "fond", row[column]))
				require.NoError(t, err)
				files = append(files, file)
			}
			m, err := pddl.Read(t.Context(), files)
			require.NoError(t, err)
			for kind, column := range map[backend.Kind]string{backend.Weak: "weak", backend.Strong: "strong", backend.StrongCyclic: "strong_cyclic_oracle"} {
				summary := solved(t, m.Problem, backend.Question{Kind: kind}).Summary()
				require.Equal(t, row["reachable"], summary.Universe.String())
				require.Equal(t, row[column] == "yes", summary.Wins, kind)
				if distance, ok := row[column+"_dist"]; ok && summary.Wins {
					require.Equal(t, distance, strconv.Itoa(summary.Level), kind)
				}
			}
		})
	}
}
