package kernel_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/bdd/internal/kernel"
	"github.com/holdfast-mc/holdfast/bdd/internal/rudd"
)

const (
	pairs    = 7
	poolSize = 8
)

// subject is an engine whose only roots are a pool. That makes a collection cheap, so one can be
// forced at every chance on functions of thousands of nodes.
type subject struct {
	engine.Engine
	pool [poolSize]engine.Ref
}

func newSubject[E engine.Engine](open func(engine.Config) E, config engine.Config) *subject {
	s := &subject{}
	config.Meter, config.Roots = engine.NewMeter(), slices.Values(s.pool[:])
	s.Engine = open(config)
	s.AddVars(make([]int, 2*pairs))
	for pair := range pairs {
		s.Group(2*pair, 2)
	}
	return s
}

// holds evaluates f where bit v of a row is the value of variable v.
func (s *subject) holds(f engine.Ref, row uint32) bool {
	for f > engine.True {
		v, low, high := s.Branch(f)
		f = low
		if row>>v&1 == 1 {
			f = high
		}
	}
	return f == engine.True
}

// randomOp returns an operation whose operands are places in the pool.
func randomOp(r *rand.Rand, id uint32) engine.Op {
	place := func() engine.Ref { return engine.Ref(r.IntN(poolSize)) }
	codes := []engine.Code{
		engine.Cube, engine.Cube, engine.Cube, engine.Xor, engine.Ite,
		engine.And, engine.Or, engine.Diff, engine.AndExists, engine.Rename, engine.Image, engine.Preimage,
	}
	op := engine.Op{Code: codes[r.IntN(len(codes))], F: place(), G: place(), H: place(), Binding: &engine.Binding{ID: id}}
	chosen := r.Perm(pairs)
	current, next := engine.Var(2*chosen[0]), engine.Var(2*chosen[0]+1)
	switch op.Code {
	case engine.Cube:
		for _, pair := range chosen[:2] {
			op.Literals = append(op.Literals, engine.Literal{Var: engine.Var(2*pair + r.IntN(2)), Value: r.IntN(2) == 0})
		}
	case engine.AndExists:
		op.Binding.Quantified = []engine.Var{current}
	case engine.Rename:
		op.Binding.From, op.Binding.To = []engine.Var{current}, []engine.Var{engine.Var(r.IntN(2 * pairs))}
	default:
		op.Binding.From, op.Binding.To = []engine.Var{current}, []engine.Var{next}
	}
	return op
}

// apply adds the result to a function of the pool, which keeps them from decaying to constants.
func (s *subject) apply(op engine.Op, place int) {
	op.F, op.G, op.H = s.pool[op.F], s.pool[op.G], s.pool[op.H]
	result, _ := s.Apply(op)
	s.pool[place], _ = s.Apply(engine.Op{Code: engine.Xor, F: s.pool[place], G: result})
}

func TestKernelAgreesWithRuddWhileCollectingAndSifting(t *testing.T) {
	largest := 0
	for seed := range uint64(3) {
		r := rand.New(rand.NewPCG(seed, 0))
		oracle := newSubject(rudd.New, engine.Config{})
		sifting := newSubject(kernel.New, engine.Config{Stress: true})
		sifting.SetAutoReorder(true)
		subjects := []*subject{
			sifting,
			newSubject(kernel.New, engine.Config{Stress: true}),
			newSubject(kernel.New, engine.Config{MaxNodes: 1 << 14}),
		}
		for id := range uint32(120) {
			op, place := randomOp(r, id), r.IntN(poolSize)
			oracle.apply(op, place)
			largest = max(largest, oracle.Measure(oracle.pool[place:place+1], nil))
			for _, s := range subjects {
				s.apply(op, place)
				for i, f := range s.pool {
					require.Equal(t, oracle.pool[i] == oracle.pool[place], f == s.pool[place], "equal functions have one node")
					for range 16 {
						if row := r.Uint32(); s.holds(f, row) != oracle.holds(oracle.pool[i], row) {
							t.Fatalf("seed %d, operation %d: function %d differs at %b", seed, id, i, row)
						}
					}
				}
			}
		}
		order := sifting.Order()
		require.NotEqual(t, oracle.Order().VarAt, order.VarAt)
		for pair := range pairs {
			require.Equal(t, order.LevelOf[2*pair]+1, order.LevelOf[2*pair+1], "a group stays together")
		}
	}
	require.Greater(t, largest, 500, "the functions are not trivial")
}
