package portfolio

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// quickSeconds is the most time that NuSMV may have needed for a model that is tested by default.
const quickSeconds = 1

func read(t testing.TB, path string) *lang.Model {
	t.Helper()
	file, err := source.Open(path)
	require.NoError(t, err)
	model, err := smv.Read(context.Background(), []*source.File{file})
	require.NoError(t, err)
	return model
}

// answers checks a model, and returns the answers of each kind as the corpus spells them.
func answers(t testing.TB, model *lang.Model, jobs int) (map[string]string, backend.Findings) {
	t.Helper()
	spelled := map[string]string{}
	c := checkerOf(t, model, jobs)
	for i, spec := range c.Specs {
		o, err := c.Check(t.Context(), i, false)
		require.NoError(t, err)
		column, isVerdict := map[backend.Logic]string{backend.CTL: "ctl_file", backend.LTL: "ltl_file", backend.Invariant: "invar_file"}[spec.Kind]
		switch {
		case !isVerdict:
			spelled["compute_file"] = strings.TrimPrefix(spelled["compute_file"]+","+strconv.Itoa(int(o.Value)), ",")
		case o.Holds:
			spelled[column] += "T"
		default:
			spelled[column] += "F"
			require.NoError(t, model.Problem.Replay(o.Trace))
		}
	}
	findings, err := c.Findings(context.Background())
	require.NoError(t, err)
	if findings.Deadlock != nil {
		require.NoError(t, model.Problem.Replay(findings.Deadlock))
	}
	return spelled, findings
}

func TestCorpusVerdicts(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "smv", "expected.tsv")) {
		seconds, err := strconv.ParseFloat(row["cpu_best"], 64)
		if err != nil || row["same_as"] != "-" || seconds > quickSeconds && !testkit.FullRun() {
			continue
		}
		t.Run(row["file"], func(t *testing.T) {
			model := read(t, testkit.CorpusPath(t, "smv", row["file"]))
			census, err := Alone(backend.Symbolic, backend.Options{}, 0).Census(t.Context(), model.Problem, false)
			require.NoError(t, err)
			reachable, _ := census.Reachable.Float64()
			require.Equal(t, row["reachable"]+" "+row["diameter"], fmt.Sprintf("%.6g %d", reachable, census.Diameter))
			got, findings := answers(t, model, 0)
			require.Equal(t, census.Deadlocks.Sign() > 0, findings.Deadlock != nil)
			for _, column := range []string{"ctl_file", "ltl_file", "invar_file", "compute_file"} {
				require.Equal(t, strings.TrimPrefix(row[column], "-"), got[column], column)
			}
		})
	}
}
