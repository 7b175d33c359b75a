package satplan

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestSatisfyKeepsValuesWithinTheirTypes(t *testing.T) {
	d := &domain.Domain{}
	x := d.AddFluent(domain.Var{Name: "x", Type: domain.IntType(0, 1_000_000)})
	exceeds := func(bound domain.Value) *domain.Expr {
		return domain.Binary(domain.OpLess, domain.Integer(bound), domain.Binary(domain.OpAdd, x.Expr(), x.Next()))
	}
	valueOf, err := Satisfy(t.Context(), d, exceeds(1_999_999))
	require.NoError(t, err)
	assert.EqualValues(t, 1_000_000, valueOf(x.Expr()))
	assert.EqualValues(t, 1_000_000, valueOf(x.Next()))
	valueOf, err = Satisfy(t.Context(), d, exceeds(2_000_000))
	require.NoError(t, err)
	assert.Nil(t, valueOf)
}

func TestSatisfyAgreesWithEnumeration(t *testing.T) {
	found := map[bool]int{}
	testkit.Check(t, 500, func(t *rapid.T) {
		p := testkit.RandomFactored(t)
		p.Legal = nil
		condition := domain.And(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain))
		valueOf, err := Satisfy(t.Context(), &p.Domain, condition)
		require.NoError(t, err)
		require.Equal(t, slices.ContainsFunc(testkit.Enumerate(p, true).States, condition.Holds), valueOf != nil)
		if valueOf != nil {
			require.EqualValues(t, 1, valueOf(condition))
		}
		found[valueOf != nil]++
	})
	assert.Len(t, found, 2)
}
