package testkit

import (
	"strconv"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// RandomFlat draws a system with one fluent of at most 6 values and at most 3 actions,
// so that all its policies can be tried.
func RandomFlat(t *rapid.T) *domain.Problem { return draw(t, "flat problem", flat) }

func flat(d dice) *domain.Problem {
	p := &domain.Problem{}
	var names []domain.Value
	for i := range d.between(2, 6) {
		names = append(names, p.Symbol("s"+strconv.Itoa(i)))
	}
	state := p.AddFluent(domain.Var{Name: "state", Values: names})
	for range d.between(2, 3) {
		var sources []*domain.Expr
		var rows []*domain.Effect
		for i, from := range names {
			if d.oneIn(3) {
				continue
			}
			// Steps to the next state give the long paths that chance alone would not.
			outcomes := several(d, 1, pick(d, 1, 2, 3), func() *domain.Effect {
				return domain.Assign(state, domain.Const(state.Type, pick(d, names[(i+1)%len(names)], d.value(state))))
			})
			sources = append(sources, state.Is(from))
			rows = append(rows, domain.When(state.Is(from), domain.OneOf(outcomes...)))
		}
		p.Actions = append(p.Actions, domain.Action{Pre: domain.Or(sources...), Effect: domain.All(rows...)})
	}
	some := func() *domain.Expr { return state.Is(d.value(state)) }
	p.Init = domain.Or(append(several(d, 0, pick(d, 0, 2), some), state.Is(names[0]))...)
	p.Goal = domain.Or(append(several(d, 0, pick(d, 0, 1), some), state.Is(names[len(names)-1]))...)
	return d.finish(p)
}
