package pddl

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func open(t testing.TB, folder string, paths ...string) []*source.File {
	t.Helper()
	var files []*source.File
	for _, path := range paths {
		f, err := source.Open(testkit.CorpusPath(t, folder, path))
		require.NoError(t, err)
		files = append(files, f)
	}
	return files
}

func TestFairnessCorpusIsRead(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "qnp", "expected.tsv")) {
		for _, cell := range row {
			if strings.HasSuffix(cell, ".pddl") {
				model, err := Read(t.Context(), open(t, "qnp", strings.Fields(cell)...))
				require.NoError(t, err)
				require.NoError(t, model.Problem.Validate(), cell)
			}
		}
	}
}

func TestFONDCorpusIsRead(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		if row["pr2_status"] == "timeout" && !testkit.FullRun() {
			continue
		}
		model, err := Read(t.Context(), open(t, "fond", row["domain"], row["problem"]))
		require.NoError(t, err, row["problem"])
		require.NoError(t, model.Problem.Validate(), row["problem"])
	}
}

func BenchmarkRead(b *testing.B) {
	for _, row := range testkit.ReadTable(b, testkit.CorpusPath(b, "fond", "suite.tsv")) {
		b.Run(row["problem"], func(b *testing.B) {
			files := open(b, "fond", row["domain"], row["problem"])
			for b.Loop() {
				model, err := Read(b.Context(), files)
				require.NoError(b, err)
				b.ReportMetric(float64(len(model.Problem.Actions)), "actions")
				b.ReportMetric(float64(len(model.Problem.Fluents)), "fluents")
			}
		})
	}
}
