package plan

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// A tally gives a natural number to each assignment. Element i holds those whose
// number has bit i set, and the last element is not empty.
type tally []bdd.BDD

func (a tally) mapped(f func(bdd.BDD) bdd.BDD) tally {
	b := make(tally, len(a))
	for i, bit := range a {
		b[i] = f(bit)
	}
	for len(b) > 0 && b[len(b)-1].IsFalse() {
		b = b[:len(b)-1]
	}
	return b
}

func (a tally) plus(b tally) tally {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return a
	}
	sum, carry := make(tally, len(a)), a[0].Manager().False()
	for i, x := range a {
		y := x.Manager().False()
		if i < len(b) {
			y = b[i]
		}
		half := x.Xor(y)
		sum[i], carry = half.Xor(carry), half.Ite(carry, x)
	}
	if carry.IsFalse() {
		return sum
	}
	return append(sum, carry)
}

// summed adds up a over both values of each of some variables.
func (a tally) summed(m *bdd.Manager, vars bdd.VarSet) tally {
	for _, v := range slices.SortedFunc(slices.Values(vars.Vars()), func(u, v bdd.Var) int { return cmp.Compare(m.Level(v), m.Level(u)) }) {
		where := func(value bool) tally {
			return a.mapped(func(bit bdd.BDD) bdd.BDD { return bit.Cofactor(m.Lit(v, value)) })
		}
		a = where(false).plus(where(true))
	}
	return a
}

// count returns the number of trajectories through the layers. It goes back from
// the last, with a tally of the ways on from each state.
func (s *search) count(layers []bdd.BDD) *big.Int {
	length := len(layers) - 1
	ways, hidden := tally{layers[length]}, s.InputBits.Union(s.NextBits)
	for t := length - 1; t >= 0; t-- {
		s.Report("counting", length-t)
		_, moves := s.asked(t, length)
		onward, primed := s.Manager.OrAll(ways...), ways.mapped(s.Primed)
		ways = nil
		for i, a := range s.Problem.Actions {
			if a.Owner == domain.Agent {
				action := s.Actions(i)
				steps := action.Transitions(action.MovesInto(onward).And(layers[t]).And(moves))
				ways = ways.plus(primed.mapped(steps.And).summed(s.Manager, hidden))
			}
		}
	}
	total := new(big.Int)
	for i, bit := range ways {
		total.Add(total, new(big.Int).Lsh(s.Count(bit), uint(i)))
	}
	return total
}
