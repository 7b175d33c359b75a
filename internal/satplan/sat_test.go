package satplan

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

func newLits(s *solver, n int) []lit {
	lits := make([]lit, n)
	for i := range lits {
		lits[i] = s.NewLit()
	}
	return lits
}

func TestAgreesWithTheTruthTable(t *testing.T) {
	const variables = 10
	random := rand.New(rand.NewPCG(1, 2))
	verdicts := map[bool]int{}
	for range 150 {
		s := newSolver()
		lits := newLits(s, variables)
		draw := func(n int) (clause []lit) {
			for range n {
				clause = append(clause, lits[random.IntN(variables)]^lit(random.IntN(2)))
			}
			return clause
		}
		var clauses [][]lit
		for range 6 {
			for range 8 {
				clauses = append(clauses, draw(2+random.IntN(3)))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumed := draw(random.IntN(3))
			all := slices.AppendSeq(slices.Clone(clauses), slices.Chunk(assumed, 1))
			satisfies := func(value func(lit) bool) bool {
				return !slices.ContainsFunc(all, func(c []lit) bool { return !slices.ContainsFunc(c, value) })
			}
			want := false
			for row := 0; row < 1<<variables && !want; row++ {
				want = satisfies(func(l lit) bool { return row>>(l.variable()-1)&1 != int(l&1) })
			}
			got, err := s.Solve(t.Context(), assumed...)
			require.NoError(t, err)
			require.Equal(t, want, got)
			require.True(t, !got || satisfies(s.Value))
			verdicts[got]++
		}
	}
	require.Greater(t, min(verdicts[true], verdicts[false]), 100)
}

// The pigeons are many enough for restarts and reductions.
func TestPigeons(t *testing.T) {
	const holes = 8
	s := newSolver()
	var seats [][]lit
	last := s.NewLit()
	for pigeon := range holes + 1 {
		row := newLits(s, holes)
		for _, other := range seats {
			for hole := range holes {
				s.Add(row[hole].Not(), other[hole].Not())
			}
		}
		seats = append(seats, row)
		if pigeon == holes {
			row = append(row, last.Not())
		}
		s.Add(row...)
	}
	s.deadline = 1000
	_, err := s.Solve(t.Context(), last)
	require.ErrorIs(t, err, limit.ErrReached)
	s.deadline = 0
	for _, assumption := range []lit{last, last.Not()} {
		fit, err := s.Solve(t.Context(), assumption)
		require.NoError(t, err)
		require.Equal(t, assumption != last, fit)
	}
	require.Positive(t, s.reductions)
}
