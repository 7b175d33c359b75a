package bdd_test

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A valueTable lists a function by the codes of its assignments.
type valueTable []int64

const (
	infinity, noValue = math.MaxInt64, math.MinInt64
	valuedPairs       = 3
	assignments       = 1 << (2*valuedPairs + 1) // the last variable is an input
)

func isFinite(value int64) bool { return value != infinity && value != noValue }

func extreme(x bdd.Extreme, a, b int64) int64 {
	if x == bdd.Greatest || a == noValue || b == noValue {
		return max(a, b)
	}
	return min(a, b)
}

func valuesOf(value func(code int) int64) valueTable {
	table := make(valueTable, assignments)
	for code := range table {
		table[code] = value(code)
	}
	return table
}

func bitsOf(code int) func(bdd.Var) bool { return func(v bdd.Var) bool { return code>>v&1 == 1 } }

type valuedSample struct {
	*bdd.Manager
	random    *rand.Rand
	now, next []bdd.Var
	input     bdd.Var
}

func newValuedSample(seed uint64, grouped bool) valuedSample {
	s := valuedSample{Manager: bdd.New(bdd.Options{Stress: seed%100 == 0}), random: rand.New(rand.NewPCG(seed, 1))}
	for range valuedPairs {
		pair := s.NewVars(2)
		s.now, s.next = append(s.now, pair[0]), append(s.next, pair[1])
		if grouped {
			s.Group(pair...)
		}
	}
	s.input = s.NewVarsAt(2 * s.random.IntN(valuedPairs+1))[0]
	return s
}

func (s valuedSample) set(vars []bdd.Var) bdd.BDD {
	literal := func() bdd.BDD { return s.Lit(vars[s.random.IntN(len(vars))], s.random.IntN(2) == 0) }
	return literal().Ite(literal(), literal().Or(literal()))
}

func (s valuedSample) function(vars []bdd.Var) (bdd.EVBDD, valueTable) {
	f, table := s.Constant(0).Where(s.False()), valuesOf(func(int) int64 { return infinity })
	for range 4 {
		set, value := s.set(vars).And(s.set(vars)), s.random.Int64N(9)-2
		f = f.Combine(bdd.Least, s.Constant(value).Where(set))
		for code := range table {
			if set.Eval(bitsOf(code)) {
				table[code] = min(table[code], value)
			}
		}
	}
	return f, table
}

func (s valuedSample) require(t *testing.T, want valueTable, f bdd.EVBDD) {
	t.Helper()
	defined := s.Constant(-100).Less(f)
	require.Equal(t, want, valuesOf(func(code int) int64 {
		if value, finite := f.Eval(bitsOf(code)); finite {
			return value
		}
		if defined.Eval(bitsOf(code)) {
			return infinity
		}
		return noValue
	}))
	finite := slices.DeleteFunc(slices.Clone(want), func(value int64) bool { return !isFinite(value) })
	least, greatest, ok := f.Range()
	require.Equal(t, len(finite) > 0, ok)
	counts := f.Counts(s.Set(s.Order()...))
	if ok {
		require.Equal(t, []int64{slices.Min(finite), slices.Max(finite)}, []int64{least, greatest})
	}
	for _, value := range finite {
		counts[value-least].Sub(counts[value-least], big.NewInt(1))
	}
	require.False(t, slices.ContainsFunc(counts, func(n *big.Int) bool { return n.Sign() != 0 }))
}

// preimage is the definition, for a relation that may change the pairs from one on.
func (s valuedSample) preimage(x bdd.Extreme, table valueTable, relation bdd.BDD, from int) valueTable {
	return valuesOf(func(code int) int64 {
		value := map[bdd.Extreme]int64{bdd.Least: infinity, bdd.Greatest: noValue}[x]
		for outcome := range 1 << (valuedPairs - from) {
			edge, end := code, code
			for i := from; i < valuedPairs; i++ {
				bit := outcome >> (i - from) & 1
				edge = edge&^(1<<s.next[i]) | bit<<s.next[i]
				end = end&^(3<<s.now[i]) | 3*bit<<s.now[i]
			}
			if relation.Eval(bitsOf(edge)) {
				value = extreme(x, value, table[end])
			}
		}
		return value
	})
}

func TestEVBDDsMatchTheirTables(t *testing.T) {
	for seed := range uint64(200) {
		s := newValuedSample(seed, false)
		f, fTable := s.function(s.Order())
		g, gTable := s.function(s.Order())
		relation, from := s.set(s.Order()).And(s.set(s.Order())), s.random.IntN(valuedPairs)
		if seed%2 == 1 {
			s.Reorder()
		}
		for _, x := range []bdd.Extreme{bdd.Least, bdd.Greatest} {
			h, hTable := g.Preimage(x, relation, s.Frame(s.now[from:], s.next[from:], bdd.VarSet{})), s.preimage(x, gTable, relation, from)
			s.require(t, hTable, h)
			for _, y := range []bdd.Extreme{bdd.Least, bdd.Greatest} {
				s.require(t, valuesOf(func(code int) int64 { return extreme(y, fTable[code], hTable[code]) }), f.Combine(y, h))
				require.True(t, f.Combine(y, h).Equal(h.Plus(3).Combine(y, f.Plus(3)).Plus(-3)))
			}
			less, greater := f.Less(h), h.Less(f)
			for code := range assignments {
				require.Equal(t, isFinite(fTable[code]) && fTable[code] < hTable[code], less.Eval(bitsOf(code)))
				require.Equal(t, isFinite(hTable[code]) && hTable[code] < fTable[code], greater.Eval(bitsOf(code)))
			}
		}
	}
}

func TestSaturationIsBellmanAndFord(t *testing.T) {
	lowered := 0
	for seed := range uint64(300) {
		s := newValuedSample(seed, true)
		within := s.set(s.now).Or(s.set(s.now))
		f, start := s.function(s.now)
		events, firsts := make([]bdd.Event, 3), make([]int, 3)
		for i := range events {
			firsts[i] = s.random.IntN(valuedPairs)
			now, next := s.now[firsts[i]:], s.next[firsts[i]:]
			vars := slices.Concat(now, next, next, []bdd.Var{s.input})
			inputs := s.Set(s.input)
			if s.random.IntN(2) == 0 {
				vars, inputs = vars[:len(vars)-1], bdd.VarSet{}
			}
			events[i] = bdd.Event{
				Relation: s.set(vars).And(s.set(vars)), Frame: s.Frame(now, next, bdd.VarSet{}), Inputs: inputs,
				Cost: s.random.Int64N(3), Outcomes: bdd.Extreme(s.random.IntN(2)), Safe: s.random.IntN(2) == 0,
			}
		}
		want, outside := slices.Clone(start), valuesOf(func(code int) int64 { return map[bool]int64{false: 1}[within.Eval(bitsOf(code))] })
		for before := (valueTable{}); !slices.Equal(before, want); {
			before = slices.Clone(want)
			for i, e := range events {
				risks := s.preimage(bdd.Greatest, outside, e.Relation, firsts[i])
				for code, offer := range s.preimage(e.Outcomes, want, e.Relation, firsts[i]) {
					if isFinite(offer) && outside[code] == 0 && (!e.Safe || risks[code] == 0) {
						want[code] = min(want[code], offer+e.Cost)
						want[code^1<<s.input] = want[code]
					}
				}
			}
		}
		for done, steps := false, int64(1); !done; steps *= 4 {
			f, done = f.Saturate(events, within, steps)
			if seed%8 == 1 {
				s.Reorder()
			}
		}
		s.require(t, want, f)
		if !slices.Equal(start, want) {
			lowered++
		}
	}
	require.Greater(t, lowered, 150)
}

func TestEVBDDsHeedLimits(t *testing.T) {
	const n = 20
	// The weights 1, 2, 4 … make every sum differ, so its greatest with a constant is a tree.
	work := func(m *bdd.Manager) func() error {
		vars := m.NewVars(n)
		return func() error {
			sum := m.Constant(0)
			for i, v := range vars {
				sum = sum.Where(m.Lit(v, false)).Combine(bdd.Least, sum.Plus(1<<i))
			}
			require.Equal(t, n, sum.Size())
			sum.Combine(bdd.Greatest, m.Constant(1<<(n-1)+1<<(n-2)))
			return nil
		}
	}
	m := bdd.New(bdd.Options{MaxBytes: 2 << 20})
	require.ErrorIs(t, m.Run(t.Context(), work(m)), bdd.ErrMemory)
	require.ErrorIs(t, m.Run(t.Context(), func() error {
		m.Constant(0).Combine(bdd.Least, m.Constant(1<<40))
		return nil
	}), bdd.ErrMemory)

	m = bdd.New(bdd.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	heavy := work(m)
	require.False(t, m.Within(10_000, func() { _ = heavy() }))
	require.ErrorIs(t, m.Run(ctx, func() error {
		cancel()
		return heavy()
	}), context.Canceled)
}
