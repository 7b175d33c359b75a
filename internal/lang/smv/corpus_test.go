package smv_test

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

func corpusText(t *testing.T, elements ...string) string {
	file, err := source.Open(testkit.CorpusPath(t, elements...))
	require.NoError(t, err)
	return file.Text
}

func TestEveryCorpusModelIsRead(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "smv", "expected.tsv")) {
		t.Run(row["file"], func(t *testing.T) {
			_, err := load(t, corpusText(t, "smv", row["file"]))
			require.NoError(t, err)
		})
	}
}

var (
	cornerHead    = regexp.MustCompile(`^(\w+) exit (\d)`)
	cornerVerdict = regexp.MustCompile(`(?m) is (true|false|infinity|\d+)$`)
	cornerCensus  = regexp.MustCompile(`diameter: (\d+)\n\s*reachable states: (\S+)`)
	cornerLine    = regexp.MustCompile(`line (\d+)`)

	// oldBooleans holds the corners that NuSMV refuses for 0 and 1 as booleans. They get a warning on that line.
	oldBooleans = syntax.Words("bool01 bool_case1 bool_eq1 bool_arith bool_enum01")

	// deliberate holds the answers for the corners where docs/from-nusmv.md lists a difference.
	deliberate = map[string]string{
		"overflow": "overflow exit 0\n is true\ndiameter: 1\nreachable states: 2",
		"bom":      "bom exit 0\n is true\ndiameter: 1\nreachable states: 2",
	}
)

// NuSMV prints verdicts in an order of its own, so they are compared as multisets;
// the random models compare them one by one.
func TestCorners(t *testing.T) {
	results, err := os.ReadFile(testkit.CorpusPath(t, "smv-corners", "RESULTS.txt"))
	require.NoError(t, err)
	for entry := range strings.SplitSeq(string(results), "## ") {
		head := cornerHead.FindStringSubmatch(entry)
		if head == nil { // a run with a flag of NuSMV
			continue
		}
		t.Run(head[1], func(t *testing.T) {
			entry := cmp.Or(deliberate[head[1]], entry)
			m, err := load(t, corpusText(t, "smv-corners", head[1]+".smv"))
			if oldBooleans[head[1]] {
				require.NoError(t, err)
				require.Len(t, m.Warnings, 1)
				assert.Contains(t, m.Warnings[0], "m.smv:"+cornerLine.FindStringSubmatch(entry)[1]+":")
				return
			}
			if strings.Contains(entry, "exit 1") {
				require.ErrorContains(t, err, "m.smv:"+cornerLine.FindStringSubmatch(entry)[1]+":")
				return
			}
			require.NoError(t, err)
			var want []string
			for _, verdict := range cornerVerdict.FindAllStringSubmatch(entry, -1) {
				want = append(want, strings.Replace(verdict[1], "infinity", "infinite", 1))
			}
			answers := []testkit.NuSMVAnswer{testkit.OwnAnswer(t, backend.Symbolic, m)}
			if enumerable := !strings.Contains(answers[0].Reachable, "e+"); enumerable {
				answers = append(answers, testkit.OwnAnswer(t, backend.Explicit, m))
			}
			for _, answer := range answers {
				v := answer.Verdicts
				got := strings.ToLower(strings.Join(slices.Concat(v["CTL"], v["Quantitative"], v["LTL"], v["Invar"]), " "))
				assert.ElementsMatch(t, want, strings.Fields(got))
				assert.Equal(t, cornerCensus.FindStringSubmatch(entry)[1:], []string{answer.Diameter, answer.Reachable})
			}
		})
	}
}
