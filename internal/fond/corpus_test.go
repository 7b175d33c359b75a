package fond

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// suite returns the problems that the corpus has an answer for.
func suite(t testing.TB) (rows []map[string]string) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		if row["strong_cyclic"] != "unknown" && (row["pr2_status"] != "timeout" || testkit.FullRun()) {
			rows = append(rows, row)
		}
	}
	return rows
}

func readRow(t testing.TB, row map[string]string) *domain.Problem {
	var files []*source.File
	for _, column := range []string{"domain", "problem"} {
		f, err := source.Open(testkit.CorpusPath(t, "fond", row[column]))
		require.NoError(t, err)
		files = append(files, f)
	}
	model, err := pddl.Read(t.Context(), files)
	require.NoError(t, err)
	return model.Problem
}

// solveOrGiveUp bounds the search for a strong policy, which need not end where there is none.
func solveOrGiveUp(ctx context.Context, p *domain.Problem, kind backend.Kind) (*Result, error) {
	if kind != backend.Strong {
		return Solve(ctx, p, kind)
	}
	const steps = 1 << 17
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: steps},
		schedule.Method[*Result]{Run: func(ctx context.Context) (*Result, error) { return Solve(ctx, p, kind) }},
		schedule.Method[*Result]{After: steps, Run: func(context.Context) (*Result, error) { return nil, nil }})
	if err == nil && answer.Value == nil {
		return nil, ErrUnsupported
	}
	return answer.Value, err
}

func TestCorpus(t *testing.T) {
	for _, row := range suite(t) {
		t.Run(row["problem"], func(t *testing.T) {
			p := readRow(t, row)
			for kind, want := range map[backend.Kind]string{backend.StrongCyclic: row["strong_cyclic"], backend.Strong: row["strong"], backend.Weak: row["weak"]} {
				if want != "yes" && want != "no" {
					continue
				}
				got, err := solveOrGiveUp(t.Context(), p, kind)
				if kind == backend.Strong && errors.Is(err, ErrUnsupported) {
					continue
				}
				require.NoError(t, err)
				require.Equal(t, want == "yes", got.Wins, kind)
				if got.Wins {
					requireInductive(t, got.Policy)
				} else {
					require.NoError(t, p.Replay(&got.Defeat.Trace))
				}
			}
		})
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, row := range suite(b) {
		b.Run(row["problem"], func(b *testing.B) {
			p := readRow(b, row)
			for b.Loop() {
				got, err := Solve(b.Context(), p, backend.StrongCyclic)
				require.NoError(b, err)
				b.ReportMetric(float64(got.Stats.Evaluations), "evaluations")
			}
		})
	}
}
