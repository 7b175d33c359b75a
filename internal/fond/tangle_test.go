package fond

import (
	"math/rand/v2"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// runs scales a number of random tests up when HOLDFAST_FULL is set.
func runs(quick int) int {
	if testkit.FullRun() {
		return 30 * quick
	}
	return quick
}

type weaver struct {
	*rand.Rand
	places, flags []*domain.Var
	rich          bool // conditions and effects may be more than lists of literals
}

// tangle returns a problem in which an agent moves between places, and flags
// decide which moves it has and what they do.
func tangle(seed uint64) *domain.Problem {
	w := &weaver{Rand: rand.New(rand.NewPCG(seed, 1)), rich: seed%2 == 0}
	p := &domain.Problem{}
	var start []*domain.Expr
	for i := range 2 + w.IntN(6) {
		v := p.AddFluent(domain.Var{Name: "at", Args: []string{strconv.Itoa(i)}})
		w.places, start = append(w.places, v), append(start, domain.Eq(v.Expr(), domain.Truth(i == 0)))
	}
	for i := range 2 + w.IntN(5) {
		v := p.AddFluent(domain.Var{Name: "flag", Args: []string{strconv.Itoa(i)}})
		w.flags = append(w.flags, v)
		if w.IntN(8) > 0 {
			start = append(start, domain.Eq(v.Expr(), domain.Truth(w.IntN(2) == 0)))
		}
	}
	if w.rich && w.IntN(4) == 0 {
		start = append(start, domain.Or(w.condition(1), w.condition(1)))
	}
	p.Init, p.Goal = domain.And(start...), domain.And(w.places[len(w.places)-1].Expr(), w.condition(1))
	for i := range len(w.places) * (2 + w.IntN(4)) {
		from := i % len(w.places)
		var outcomes []*domain.Effect
		for range 1 + w.IntN(3) {
			to := w.places[min(max(from+w.IntN(4)-1, 0), len(w.places)-1)]
			outcomes = append(outcomes, domain.All(
				domain.Assign(w.places[from], domain.False()), domain.Assign(to, domain.True()), w.effect(2)))
		}
		p.Actions = append(p.Actions, domain.Action{
			Name: "a" + strconv.Itoa(i), Pre: domain.And(w.places[from].Expr(), w.condition(2)), Effect: domain.OneOf(outcomes...),
		})
	}
	return p
}

func (w *weaver) flag() *domain.Var { return w.flags[w.IntN(len(w.flags))] }

func (w *weaver) condition(depth int) *domain.Expr {
	part := func() *domain.Expr { return w.condition(depth - 1) }
	switch n := w.IntN(12); {
	case depth == 0 || n < 4:
	case n < 7 || !w.rich:
		return domain.And(part(), part())
	case n < 9:
		return domain.Or(part(), part())
	case n == 9:
		return domain.Not(part())
	case n == 10:
		return domain.Eq(part(), part())
	default:
		return domain.Ite(part(), part(), part())
	}
	return domain.Eq(w.flag().Expr(), domain.Truth(w.IntN(4) > 0))
}

func (w *weaver) effect(depth int) *domain.Effect {
	part := func() *domain.Effect { return w.effect(depth - 1) }
	switch n := w.IntN(12); {
	case n < 2:
		return domain.All()
	case depth == 0 || n < 5:
	case n < 7 || !w.rich:
		return domain.All(part(), part())
	case n < 10:
		return domain.When(w.condition(1), part())
	case n == 10:
		return domain.OneOf(part(), part())
	default:
		return domain.Assign(w.flag(), w.condition(1))
	}
	return domain.Assign(w.flag(), domain.Truth(w.IntN(3) > 0))
}
