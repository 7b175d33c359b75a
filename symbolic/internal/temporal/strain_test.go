package temporal

import (
	"context"
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// With the usual budgets a tiny system has one cluster, no solos, no scout and no
// competitor, and is never interrupted. Here it has them all.
func TestAgreesUnderStrain(t *testing.T) {
	defer func(usual tuning.RelationBudgets) { tuning.Relation = usual }(tuning.Relation)
	tuning.Relation = tuning.RelationBudgets{
		ClusterNodes: 1, MergeNodes: 1, ComponentNodes: 1, SoloBits: 3, RestlessShare: 1,
		ScoutAfter: 1, ScoutShare: 1, MutexSteps: 500, ShortestSteps: math.MinInt32, PathTurn: 1, TotalitySteps: 10,
	}
	tests := []struct {
		name    string
		runs    int
		checker func(trial) backend.Checker
	}{
		{"interrupted", 250, func(tr trial) backend.Checker { return interrupted{tr.checker.(*Checker), false} }},
		{"interrupted and reordered", 15, func(tr trial) backend.Checker { return interrupted{tr.checker.(*Checker), true} }},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			testkit.Check(t, test.runs, func(t *rapid.T) {
				problem := rapid.OneOf(rapid.Custom(testkit.RandomProblem), rapid.Custom(components)).Draw(t, "system")
				tr := drawTrial(t, problem, rapid.Bool().Draw(t, "policy"), encode.Options{})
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

func (c interrupted) Check(ctx context.Context, spec backend.Spec, witness bool) (backend.Outcome, error) {
	return persist(ctx, c, func(m *machine) backend.Outcome { return m.check(spec, witness) })
}

func (c interrupted) Findings(ctx context.Context) (backend.Findings, error) {
	return persist(ctx, c, (*machine).findings)
}

func persist[T any](ctx context.Context, c interrupted, ask func(*machine) T) (answer T, err error) {
	err = c.run(ctx, func(m *machine) {
		for steps := int64(1); !m.manager.Within(steps, func() { answer = ask(m) }); {
			steps += 1 + steps/2
			if c.reorders && steps%4 == 0 {
				m.manager.Reorder()
			}
		}
	})
	return answer, err
}

// components draws a system of one action in one of the shapes that are taken
// apart: components that move at once and may stand still, or that take turns.
func components(t *rapid.T) *domain.Problem {
	p := &domain.Problem{}
	for i := range 5 {
		p.AddFluent(domain.Var{Name: fmt.Sprint("x", i)})
	}
	p.DeadEndsRepeat = rapid.Bool().Draw(t, "dead ends repeat")
	p.Init = domain.And(domain.Not(p.Fluents[0].Expr()), domain.Not(p.Fluents[1].Expr()), testkit.RandomCondition(t, &p.Domain))
	var together, turns []*domain.Expr
	for _, v := range p.Fluents {
		move := domain.Eq(v.Next(), testkit.RandomCondition(t, &p.Domain))
		mayRest := domain.Or(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain))
		together = append(together, domain.Or(move, domain.And(mayRest, domain.Eq(v.Next(), v.Expr()))))
		turn := []*domain.Expr{move, testkit.RandomCondition(t, &p.Domain)}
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
		domain.Ite(testkit.RandomCondition(t, &p.Domain), domain.And(together...), turns[0]),
	}).Draw(t, "step")
	p.Actions = []domain.Action{{Name: "step", Changes: p.Fluents, Constraints: []*domain.Expr{step}}}
	return p
}
