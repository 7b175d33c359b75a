package satplan

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
)

// A Sampler finds values of inputs and next fluents that satisfy one condition, in
// any number of states. The state enters as assumptions, so what the solver learns
// in one serves in all. It is not safe for concurrent use.
type Sampler struct {
	bits     *blasted
	compiler *bitblast.Compiler[gate]
}

// NewSampler compiles a condition.
func NewSampler(condition *domain.Expr) *Sampler {
	b := newBlasted(domain.True())
	s := &Sampler{bits: b, compiler: bitblast.New(b)}
	for _, conjunct := range condition.Conjuncts() {
		b.Add(s.compiler.Compile(conjunct).lit)
	}
	return s
}

// A Sample asks for the values of some leaves, which are inputs and next values.
type Sample struct {
	Of  []*domain.Expr
	Now domain.State

	// Where is a further condition. It is compiled once, and kept.
	Where *domain.Expr
}

// Draw returns a random solution, and whether there is one.
//
// It draws a value for each unknown, and has the solver decide their bits before all
// others: those of the inputs first, and otherwise in a random order. So every solution
// can come up, and an unknown that nothing constrains is uniform.
func (s *Sampler) Draw(ctx context.Context, q Sample, random *rand.Rand) ([]domain.Value, bool, error) {
	assumptions := s.assumptions(q)
	for _, isDue := range []func(*domain.Expr) bool{(*domain.Expr).UsesNext, (*domain.Expr).UsesInput} {
		for _, i := range random.Perm(len(s.bits.leaves)) {
			if leaf := s.bits.leaves[i]; isDue(leaf) {
				s.prefer(leaf, anyCode(leaf.Var(), random))
			}
		}
	}
	if found, err := s.bits.Solve(ctx, assumptions...); !found {
		return nil, false, err
	}
	values, _ := s.solution(q.Of)
	return values, true, nil
}

// List returns at most n solutions that differ in the leaves asked for, in ascending order.
func (s *Sampler) List(ctx context.Context, q Sample, n int) ([][]domain.Value, error) {
	listing := s.bits.NewLit()
	defer s.bits.Add(listing.Not())
	assumptions := append(s.assumptions(q), listing)
	var solutions [][]domain.Value
	for len(solutions) < n {
		for _, leaf := range slices.Backward(q.Of) {
			s.prefer(leaf, 0)
		}
		found, err := s.bits.Solve(ctx, assumptions...)
		if err != nil {
			return nil, err
		}
		if !found {
			break
		}
		values, lits := s.solution(q.Of)
		solutions = append(solutions, values)
		s.bits.Add(append(negated(lits), listing.Not())...)
	}
	slices.SortFunc(solutions, slices.Compare)
	return solutions, nil
}

// assumptions compiles what a sample adds, and fixes every fluent that the circuit reads.
func (s *Sampler) assumptions(q Sample) []lit {
	where := s.compiler.Compile(q.Where).lit
	for _, leaf := range q.Of {
		s.bits.Code(leaf)
	}
	var lits []lit
	for _, leaf := range s.bits.leaves {
		if leaf.UsesInput() || leaf.UsesNext() {
			continue
		}
		code, _ := leaf.Var().Code(q.Now[leaf.Var().Index()])
		for i, bit := range s.bits.codes[leaf] {
			lits = append(lits, signed(bit.lit, code>>i&1 != 0))
		}
	}
	return append(lits, where)
}

// prefer makes the solver try a code for a leaf before anything that was preferred earlier.
func (s *Sampler) prefer(leaf *domain.Expr, code uint64) {
	order := &s.bits.order
	for i, bit := range s.bits.codes[leaf] {
		if v := bit.lit.variable(); s.bits.value[bit.lit] == 0 {
			s.bits.phase[v] = signed(bit.lit, code>>i&1 != 0)
			order.activity[v] = order.activity[order.heap[0]] // an open variable is in the heap
			order.bump(v)
		}
	}
}

// solution returns the values of some leaves in the last model, and the literals that spell them.
func (s *Sampler) solution(leaves []*domain.Expr) (values []domain.Value, lits []lit) {
	for _, leaf := range leaves {
		var code uint64
		for i, bit := range s.bits.codes[leaf] {
			set := s.bits.Value(bit.lit)
			lits = append(lits, signed(bit.lit, set))
			if set {
				code |= 1 << i
			}
		}
		values = append(values, leaf.Var().Decode(code))
	}
	return values, lits
}

func signed(l lit, positive bool) lit {
	if positive {
		return l
	}
	return l.Not()
}

func anyCode(v *domain.Var, random *rand.Rand) uint64 {
	if v.LastCode() == math.MaxUint64 {
		return random.Uint64()
	}
	return random.Uint64N(v.LastCode() + 1)
}
