package encode

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

func booleans(p *domain.Problem, n int) []*domain.Var {
	for i := range n {
		p.AddFluent(domain.Var{Name: fmt.Sprint("b", i)})
	}
	return slices.Clone(p.Fluents[len(p.Fluents)-n:])
}

func passToken(p *domain.Problem, from, to *domain.Var) {
	p.Actions = append(p.Actions, domain.Action{
		Name:   fmt.Sprint("pass", len(p.Actions)),
		Pre:    from.Expr(),
		Effect: domain.All(domain.Assign(from, domain.False()), domain.Assign(to, domain.True())),
	})
}

func flatten(o varOrder) []*domain.Var {
	var vars []*domain.Var
	for _, member := range o {
		vars = append(vars, member.Vars...)
	}
	return vars
}

func TestShuffledChainIsStraightened(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	chain := booleans(p, 200)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(chain), func(i, j int) { chain[i], chain[j] = chain[j], chain[i] })
	for i := range len(chain) - 1 {
		passToken(p, chain[i], chain[i+1])
	}
	require.Equal(t, chain, flatten(staticOrder(p, orderOptions{})))
}

func TestTheHubComesAboveAnUnfoldedRing(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	ring, hub := booleans(p, 30), booleans(p, 1)[0]
	for i, v := range ring {
		passToken(p, v, ring[(i+1)%len(ring)])
		passToken(p, hub, v)
	}
	require.Equal(t, append([]*domain.Var{hub}, ring...), flatten(staticOrder(p, orderOptions{})))
}

func TestShortenFindsALocalMinimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	p := &domain.Problem{Init: domain.True()}
	vars := booleans(p, 20)
	for range 40 {
		passToken(p, vars[random.IntN(len(vars))], vars[random.IntN(len(vars))])
	}
	g := causalGraph(p, partition(p, orderOptions{}), nil)
	best := g.shorten(identity(len(vars)))
	for from, u := range best {
		for to := range best {
			moved := slices.Insert(slices.Delete(slices.Clone(best), from, from+1), to, u)
			require.GreaterOrEqual(t, g.length(moved), g.length(best))
		}
	}
}

func TestEveryVariableIsPlacedOnceAndAlwaysAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for n := range 40 {
		p := &domain.Problem{Init: domain.True()}
		vars := booleans(p, n)
		for range 2 * n {
			passToken(p, vars[random.IntN(n)], vars[random.IntN(n)])
		}
		options := orderOptions{Groups: [][]*domain.Var{vars[:n/3], vars[n/4 : n/2]}}
		all := append(slices.Clone(vars), p.AddInput(domain.Var{Name: "i"}))
		o := staticOrder(p, options)
		require.ElementsMatch(t, all, flatten(o))
		require.Equal(t, o, staticOrder(p, options))
		if n >= 3 {
			require.Contains(t, o, block{Vars: vars[:n/3]})
		}
	}
}

func TestInterleaving(t *testing.T) {
	tests := []struct {
		name        string
		last        domain.Value
		copies      int
		interleaved bool
	}{
		{"narrow", 3, 2, false},
		{"few of middling width", 15, 3, true},
		{"many of middling width", 15, 30, false},
		{"wide", 1 << 20, 30, true},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := &domain.Problem{Init: domain.True()}
			for i := range test.copies {
				p.AddFluent(domain.Var{Name: fmt.Sprint("x", i), Type: domain.IntType(0, test.last)})
			}
			data, load := slices.Clone(p.Fluents), booleans(p, 1)[0]
			shift := domain.Action{Name: "shift", Changes: data}
			for i, x := range data[1:] {
				shift.Constraints = append(shift.Constraints,
					domain.Eq(x.Next(), domain.Ite(load.Expr(), data[i].Expr(), x.Expr())))
			}
			p.Actions = append(p.Actions, shift)
			if o := staticOrder(p, orderOptions{}); test.interleaved {
				require.Equal(t, varOrder{{Vars: []*domain.Var{load}}, {Vars: data, Interleaved: true}}, o)
			} else {
				require.Len(t, o, test.copies+1)
			}
		})
	}
}

func BenchmarkHundredThousandActions(b *testing.B) {
	p := &domain.Problem{Init: domain.True()}
	vars, random := booleans(p, 5000), rand.New(rand.NewPCG(5, 6))
	for range 100_000 {
		passToken(p, vars[random.IntN(len(vars))], vars[random.IntN(len(vars))])
	}
	for b.Loop() {
		staticOrder(p, orderOptions{})
	}
}
