package temporal_test

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/explicit/internal/temporal"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func readSMV(t *testing.T, path ...string) *lang.Model {
	file, err := source.Open(testkit.CorpusPath(t, path...))
	require.NoError(t, err)
	m, err := smv.Read(t.Context(), []*source.File{file})
	require.NoError(t, err)
	return m
}

// answers returns, in file order and in NuSMV's words, those to the specifications of some kinds.
func answers(t *testing.T, m *lang.Model, checker backend.Checker, from, to backend.Logic) []string {
	var words []string
	for _, spec := range m.Specs {
		if spec.Kind < from || spec.Kind > to {
			continue
		}
		got, err := checker.Check(t.Context(), spec, true)
		require.NoError(t, err)
		if got.Trace != nil {
			require.NoError(t, m.Problem.Replay(got.Trace), spec.Text)
		}
		word := strconv.FormatBool(got.Holds)
		if spec.Kind >= backend.ComputeMin {
			word = strings.NewReplacer("-1", "infinity", "-2", "undefined").Replace(fmt.Sprint(got.Value))
		}
		words = append(words, word)
	}
	return words
}

func requireCensus(t *testing.T, m *lang.Model, reachable float64, diameter string) {
	census, err := space.Census(t.Context(), m.Problem, false)
	require.NoError(t, err)
	require.Equal(t, fmt.Sprintf("%.6g %s", reachable, diameter), fmt.Sprintf("%.6g %d", float64(census.Reachable.Int64()), census.Diameter))
}

func mostStates() float64 {
	if testkit.FullRun() {
		return 500_000
	}
	return 10_000
}

func TestCorners(t *testing.T) {
	results, err := os.ReadFile(testkit.CorpusPath(t, "smv-corners", "RESULTS.txt"))
	require.NoError(t, err)
	accepted := regexp.MustCompile(`(?s)^(\w+) exit 0\n.*diameter: (\d+)\s+reachable states: (\S+)`)
	verdict := regexp.MustCompile(`(?s)-- (?:specification|invariant|the result of)(.*?) is (true|false|infinity|\d+)\n`)
	layout := regexp.MustCompile(` IN |[\s()]`)
	for section := range strings.SplitSeq(string(results), "## ") {
		head := accepted.FindStringSubmatch(section)
		if head == nil || head[1] == "overflow" { // where NuSMV wraps an integer
			continue
		}
		reachable, err := strconv.ParseFloat(head[3], 64)
		require.NoError(t, err)
		if reachable > mostStates() {
			continue
		}
		t.Run(head[1], func(t *testing.T) {
			m := readSMV(t, "smv-corners", head[1]+".smv")
			checker := temporal.New(backend.Checking{Problem: m.Problem, Fairness: m.Fairness})
			// NuSMV prints the specifications in an order of its own, and with other brackets.
			var want, got []string
			for _, match := range verdict.FindAllStringSubmatch(section, -1) {
				want = append(want, layout.ReplaceAllString(match[1], "")+" "+match[2])
			}
			for i, word := range answers(t, m, checker, backend.CTL, backend.ComputeMax) {
				got = append(got, layout.ReplaceAllString(m.Specs[i].Text+m.Specs[i].Instance, "")+" "+word)
			}
			require.ElementsMatch(t, want, got)
			requireCensus(t, m, reachable, head[2])
			found, err := checker.Findings(t.Context())
			require.NoError(t, err)
			require.Equal(t, strings.Contains(section, "Fair states set"), found.NoFairStates || found.NoInitialStates)
		})
	}
}

func TestExampleModels(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "smv", "expected.tsv")) {
		reachable, err := strconv.ParseFloat(row["reachable"], 64)
		if err != nil || reachable > mostStates() || row["status"] != "complete" {
			continue
		}
		t.Run(row["file"], func(t *testing.T) {
			m := readSMV(t, "smv", row["file"])
			requireCensus(t, m, reachable, row["diameter"])
			checker := temporal.New(backend.Checking{Problem: m.Problem, Fairness: m.Fairness})
			short := strings.NewReplacer("true", "T", "false", "F", ",", "", "-", "")
			for column, kinds := range map[string][2]backend.Logic{
				"ctl_file": {backend.CTL, backend.CTL}, "ltl_file": {backend.LTL, backend.LTL},
				"invar_file": {backend.Invariant, backend.Invariant}, "compute_file": {backend.ComputeMin, backend.ComputeMax},
			} {
				got := strings.Join(answers(t, m, checker, kinds[0], kinds[1]), ",")
				require.Equal(t, short.Replace(row[column]), short.Replace(got), column)
			}
		})
	}
}
