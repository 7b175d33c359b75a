package check

import (
	"context"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/ctl"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/graph"
)

// With the usual budgets a tiny system has one cluster, no solos, no scout and no
// rival, and is never interrupted. Here it has them all.
func TestAgreesUnderStrain(t *testing.T) {
	defer graph.Strain()()
	defer func(turn, totality int64) { turnSteps, totalitySteps = turn, totality }(turnSteps, totalitySteps)
	turnSteps, totalitySteps = 1, 10
	racing := func(tr trial) ctl.Checker {
		return New(tr.problem, tr.fairness, Options{Offers: tr.offers, Jobs: rapid.IntRange(0, 1).Draw(tr.T, "jobs")})
	}
	tests := []struct {
		name    string
		runs    int
		checker func(trial) ctl.Checker
	}{
		{"interrupted", 250, func(tr trial) ctl.Checker { return interrupted{tr.checker.(*Checker), false} }},
		{"interrupted and reordered", 15, func(tr trial) ctl.Checker { return interrupted{tr.checker.(*Checker), true} }},
		{"racing", 150, racing},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			gen.Check(t, test.runs, func(t *rapid.T) {
				problem := rapid.OneOf(rapid.Custom(gen.Problem), rapid.Custom(components)).Draw(t, "system")
				tr := drawTrial(t, problem, rapid.Bool().Draw(t, "policy"), symbolic.Options{})
				tr.checker, tr.strained = test.checker(tr), true
				if rapid.Bool().Draw(t, "findings first") {
					tr.agreeOnFindings()
				}
				tr.agreeOnSomeSpecs()
				tr.agreeOnFindings()
			})
		})
	}
}

// An interrupted checker is unwound again and again, each time a little later, until it has an answer.
type interrupted struct {
	*Checker
	reorders bool // now and then, in between
}

func (c interrupted) Check(ctx context.Context, spec ctl.Spec, witness bool) (ctl.Outcome, error) {
	return persist(ctx, c, func(m *machine) ctl.Outcome { return m.check(spec, witness) })
}

func (c interrupted) Findings(ctx context.Context) (ctl.Findings, error) {
	return persist(ctx, c, (*machine).findings)
}

func persist[T any](ctx context.Context, c interrupted, ask func(*machine) T) (T, error) {
	return race(ctx, c.Checker, func(m *machine) (answer T, _ error) {
		for steps := int64(1); !m.manager.Within(steps, func() { answer = ask(m) }); {
			if steps += 1 + steps/2; c.reorders && steps%4 == 0 {
				m.manager.Reorder()
			}
		}
		return answer, nil
	})
}

// components draws a system of one action in one of the shapes that are taken
// apart: components that move at once and may stand still, or that take turns.
func components(t *rapid.T) *domain.Problem {
	p := &domain.Problem{}
	for i := range 5 {
		p.AddFluent(domain.Var{Name: fmt.Sprint("x", i)})
	}
	p.DeadEndsRepeat = rapid.Bool().Draw(t, "dead ends repeat")
	p.Init = domain.And(domain.Not(p.Fluents[0].Expr()), domain.Not(p.Fluents[1].Expr()), gen.Condition(t, &p.Domain))
	var together, turns []*domain.Expr
	for _, v := range p.Fluents {
		move := domain.Eq(v.Next(), gen.Condition(t, &p.Domain))
		mayRest := domain.Or(gen.Condition(t, &p.Domain), gen.Condition(t, &p.Domain))
		together = append(together, domain.Or(move, domain.And(mayRest, domain.Eq(v.Next(), v.Expr()))))
		turn := []*domain.Expr{move, gen.Condition(t, &p.Domain)}
		for _, other := range p.Fluents {
			if other != v {
				turn = append(turn, domain.Eq(other.Next(), other.Expr()))
			}
		}
		turns = append(turns, domain.And(turn...))
	}
	step := rapid.SampledFrom([]*domain.Expr{
		domain.And(together...),
		domain.Or(turns...),
		domain.Ite(gen.Condition(t, &p.Domain), domain.And(together...), turns[0]),
	}).Draw(t, "step")
	p.Actions = []domain.Action{{Name: "step", Changes: p.Fluents, Constraints: []*domain.Expr{step}}}
	return p
}
