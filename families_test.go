package holdfast_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/models"
)

func TestBothFormatsOfEachFamilyHaveItsClosedForm(t *testing.T) {
	for _, family := range []struct {
		name    string
		size, k int
		region  string
	}{
		{"failover", 5, 9, "615"}, {"power", 3, 10, "2187"}, {"rollout", 5, 15, "1024"}, {"line", 5, 19, "44"},
		{"lift", 7, 23, "1792"}, {"ring", 5, 24, "3125"}, {"warehouse", 3, 18, "4608"},
		{"build", 7, 7, "26"}, {"printers", 5, 15, "1458"}, {"carousel", 5, 14, "1215"},
	} {
		example, err := models.Find(family.name)
		require.NoError(t, err)
		files, err := example.Files(family.size)
		require.NoError(t, err)
		for _, file := range files {
			if filepath.Ext(file.Name) == ".policy" {
				continue
			}
			t.Run(file.Name, func(t *testing.T) {
				t.Parallel()
				comparison, s, err := parse(t, file.Text, holdfast.LoadOptions{}).CompareSolve(t.Context(), holdfast.SolveOptions{})
				require.NoError(t, err)
				require.Empty(t, comparison.Difference)
				require.Equal(t, family.k, *s.K)
				require.Equal(t, family.region, s.Region.Size.String())
			})
		}
	}
}

// The sizes are beyond rings, and beyond any search state by state.
func TestLargeFamiliesAreSolvedVerifiedAndRefuted(t *testing.T) {
	for name, k := range map[string]int{"failover": 79, "power": 158, "line": 159} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := parse(t, exampleText(t, name, 40), holdfast.LoadOptions{})
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Region: true})
			require.NoError(t, err)
			require.Equal(t, k, *s.K)
			p, err := s.Policy(t.Context(), "")
			require.NoError(t, err)
			v, err := m.Verify(t.Context(), p, holdfast.VerifyOptions{})
			require.NoError(t, err)
			require.Equal(t, k, *v.K)

			s, err = m.Solve(t.Context(), holdfast.SolveOptions{Window: holdfast.Within(k - 1)})
			require.NoError(t, err)
			defeat, err := s.Defeat(t.Context())
			require.NoError(t, err)
			require.Contains(t, defeat.Story, fmt.Sprintf("may need %d steps", k))
		})
	}
}
