package explicit_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang/facts"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func solved(t require.TestingT, p *domain.Problem, q backend.Question) backend.Solution {
	s, err := backend.Open(backend.Explicit, backend.Options{}).Region(context.Background(), p, q)
	require.NoError(t, err)
	return s
}

func readFacts(t require.TestingT, text string) *domain.Problem {
	m, err := facts.Read(context.Background(), []*source.File{source.New("f.dl", text)})
	require.NoError(t, err)
	return m.Problem
}

// Losses must travel far, and through both players' moves, to work the counters hard.
func TestLongCascades(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		const n = 30
		var text strings.Builder
		fmt.Fprintf(&text, "state(0..%d). start(%[1]d). goal(0). goal(9). goal(18). agent(a). agent(b).", n)
		for s := range n + 1 {
			for _, action := range []string{"a", "b", "b", "e"} {
				to := s + rapid.SampledFrom([]int{-1, 1, -2, 2, -3, 5}).Draw(t, "step")
				if to < 0 || to > n || action == "e" && rapid.IntRange(0, 3).Draw(t, "calm") > 0 {
					continue
				}
				fmt.Fprintf(&text, " trans(%d,%s,%d).", s, action, to)
				if action == "e" {
					fmt.Fprintf(&text, " exo(%d,e).", s)
				}
			}
		}
		p, q := readFacts(t, text.String()), testkit.RandomQuestion(t)
		if q.K > 0 {
			q.K *= 3
		}
		q.AllStates = true
		testkit.CheckSolution(t, p, q, solved(t, p, q))
	})
}

func TestThePapersExamples(t *testing.T) {
	const cases = "../testdata/cases"
	for _, row := range testkit.ReadTable(t, filepath.Join(cases, "expected.tsv")) {
		t.Run(row["file"]+" "+row["flags"], func(t *testing.T) {
			text, err := os.ReadFile(filepath.Join(cases, row["file"]))
			require.NoError(t, err)
			p, flags := readFacts(t, string(text)), strings.Fields(row["flags"])
			q := backend.Question{Kind: backend.Kind(flags[1]), K: backend.LeastK}
			if k, err := strconv.Atoi(flags[len(flags)-1]); err == nil {
				q.K = k
			}
			s := solved(t, p, q)
			summary := s.Summary()
			got := map[string]string{
				"file": row["file"], "flags": row["flags"], "verdict": "no", "level": "-", "k": "-",
				"region": summary.Region.String(), "policy": policyText(t, p, s),
			}
			if summary.Wins {
				got["verdict"], got["level"] = "yes", strconv.Itoa(summary.Level)
			}
			if q.Kind == backend.Maintain {
				got["k"] = strconv.Itoa(summary.K)
			}
			require.Equal(t, row, got)
		})
	}
}

func policyText(t *testing.T, p *domain.Problem, s backend.Solution) string {
	var entries []string
	require.NoError(t, s.EachWinner(t.Context(), func(state domain.State) bool {
		standing, err := s.Entry(t.Context(), state)
		require.NoError(t, err)
		var names []string
		for _, m := range standing.Moves {
			names = append(names, p.Actions[m.Action].Name)
		}
		entries = append(entries, p.FormatValue(p.Fluents[0].Type, state[0])+":"+strings.Join(names, ","))
		return true
	}))
	slices.Sort(entries)
	return strings.Join(entries, " ")
}
