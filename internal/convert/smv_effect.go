package convert

import (
	"context"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// mostOutcomes bounds the combinations of choices that are spelt out for one action.
const mostOutcomes = 1 << 20

// relation returns the condition on a step of an action, frame conditions aside.
// An outcome cannot be chosen by an input, which would hand it to the agent, nor
// by a variable, which would add states; so outcomes become a disjunction.
func relation(ctx context.Context, a *domain.Action) (*domain.Expr, error) {
	if a.Effect == nil {
		return domain.And(a.Condition(), domain.And(a.Constraints...)), nil
	}
	x := expansion{ticker: limit.NewTicker(ctx)}
	step := x.relate(flatten(nil, nil, a.Effect), a.Changed())
	return domain.And(a.Condition(), step), x.err
}

// A guarded effect is an assignment or a choice, under the conditions around it.
type guarded struct {
	guards []*domain.Expr
	*domain.Effect
}

func flatten(into []guarded, guards []*domain.Expr, e *domain.Effect) []guarded {
	switch e.Kind {
	case domain.EffectAssign, domain.EffectOneOf:
		return append(into, guarded{guards, e})
	case domain.EffectWhen:
		guards = append(slices.Clip(guards), e.Expr)
	}
	for _, part := range e.Parts {
		into = flatten(into, guards, part)
	}
	return into
}

type expansion struct {
	ticker   *limit.Ticker
	outcomes int
	err      error
}

func keeps(v *domain.Var) *domain.Expr { return domain.Eq(v.Next(), v.Expr()) }

// relate returns the condition that the next values of the fluents are those of some outcome of the effects.
func (x *expansion) relate(effects []guarded, fluents []*domain.Var) *domain.Expr {
	var parts []*domain.Expr
	groups, touched := independent(effects)
	for _, g := range groups {
		parts = append(parts, x.relateGroup(g))
	}
	for _, v := range fluents {
		if touched[v] == nil {
			parts = append(parts, keeps(v))
		}
	}
	return domain.And(parts...)
}

// A group is effects that bear on one another, with the fluents that they assign.
type group struct {
	effects []guarded
	fluents []*domain.Var
}

func independent(effects []guarded) (groups []*group, groupOf map[*domain.Var]*group) {
	groupOf = map[*domain.Var]*group{}
	for _, e := range effects {
		g := &group{effects: []guarded{e}}
		groups = append(groups, g)
		e.Walk(func(assign *domain.Effect) {
			switch other := groupOf[assign.Fluent]; {
			case assign.Kind != domain.EffectAssign, other == g:
			case other == nil:
				g.fluents, groupOf[assign.Fluent] = append(g.fluents, assign.Fluent), g
			default:
				other.effects, other.fluents = append(other.effects, g.effects...), append(other.fluents, g.fluents...)
				for _, v := range g.fluents {
					groupOf[v] = other
				}
				*g, g = group{}, other
			}
		})
	}
	return slices.DeleteFunc(groups, func(g *group) bool { return len(g.fluents) == 0 }), groupOf
}

func (x *expansion) relateGroup(g *group) *domain.Expr {
	if tests, cases := exclusive(g.effects); len(tests) > 1 {
		step := x.relate(nil, g.fluents)
		for i, test := range slices.Backward(tests) {
			step = domain.Ite(test, x.relate(cases[i], g.fluents), step)
		}
		return step
	}
	i := slices.IndexFunc(g.effects, func(e guarded) bool { return e.Kind == domain.EffectOneOf })
	if i < 0 {
		return domain.Eq(g.fluents[0].Next(), greatest(g.fluents[0], g.effects))
	}
	rest := slices.Clip(slices.Delete(slices.Clone(g.effects), i, i+1))
	var outcomes []*domain.Expr
	for _, outcome := range g.effects[i].Parts {
		x.outcomes++
		if x.err == nil && x.outcomes > mostOutcomes {
			x.err = limit.Exceeded("outcomes of one action", mostOutcomes)
		}
		if x.err == nil {
			x.err = x.ticker.Tick()
		}
		if x.err == nil {
			outcomes = append(outcomes, x.relate(flatten(rest, g.effects[i].guards, outcome), g.fluents))
		}
	}
	return domain.Or(outcomes...)
}

// exclusive sorts the effects by their first guards, if each of these tests one
// and the same variable for a constant. Such choices need not be multiplied.
func exclusive(effects []guarded) (tests []*domain.Expr, cases [][]guarded) {
	place := map[domain.Value]int{}
	for _, e := range effects {
		if len(e.guards) == 0 || e.guards[0].Op() != domain.OpEq {
			return nil, nil
		}
		tested, constant := e.guards[0].Args()[0], e.guards[0].Args()[1]
		if constant.Op() != domain.OpConst || tested != effects[0].guards[0].Args()[0] {
			return nil, nil
		}
		i, ok := place[constant.Value()]
		if !ok {
			i, place[constant.Value()] = len(tests), len(tests)
			tests, cases = append(tests, e.guards[0]), append(cases, nil)
		}
		cases[i] = append(cases[i], guarded{e.guards[1:], e.Effect})
	}
	return tests, cases
}

// greatest returns the greatest value that the assignments give v, or its own if they give none.
func greatest(v *domain.Var, assignments []guarded) *domain.Expr {
	value, assigned := v.Expr(), domain.False()
	for _, a := range assignments {
		applies := domain.And(a.guards...)
		wins := domain.Or(domain.Not(assigned), a.Expr)
		if v.Type.Kind != domain.Bool {
			wins = domain.Or(domain.Not(assigned), domain.Binary(domain.OpLess, rank(value), rank(a.Expr)))
		}
		value, assigned = domain.Ite(domain.And(applies, wins), a.Expr, value), domain.Or(assigned, applies)
	}
	return value
}

// rank returns a number that is ordered as the value of e is. Symbols come before
// integers, and rank from the least integer of NuSMV upwards.
func rank(e *domain.Expr) *domain.Expr {
	of := func(v domain.Value) *domain.Expr {
		if v.IsSymbol() {
			v = (v - math.MinInt64) - math.MaxInt32
		}
		return domain.Integer(v)
	}
	switch {
	case e.Type().Kind != domain.Enum:
		return e
	case e.Op() == domain.OpConst:
		return of(e.Value())
	case e.Op() == domain.OpIte:
		return domain.Ite(e.Args()[0], rank(e.Args()[1]), rank(e.Args()[2]))
	}
	values := e.Var().Values
	r := of(values[0])
	for _, v := range values[1:] {
		r = domain.Ite(e.Var().Is(v), of(v), r)
	}
	return r
}
