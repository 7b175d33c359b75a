package convert

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	_ "github.com/holdfast-mc/holdfast/symbolic" // finds the dead ends
)

// repeatedStates returns the condition under which a state has no move and so
// steps to itself, which in SMV takes a transition of its own.
func repeatedStates(ctx context.Context, p *domain.Problem) (*domain.Expr, error) {
	if !p.DeadEndsRepeat {
		return domain.False(), nil
	}
	if len(p.Inputs) == 0 && p.LegalStates().IsTrue() && !slices.ContainsFunc(p.Actions, mayLackOutcome) {
		possible := make([]*domain.Expr, len(p.Actions))
		for i := range p.Actions {
			possible[i] = p.Actions[i].Condition()
		}
		return domain.Not(domain.Or(possible...)), nil
	}
	return backend.Open(backend.Symbolic, backend.Options{}).(backend.DeadEndFinder).DeadEnds(ctx, p)
}

// mayLackOutcome reports whether the precondition of an action may hold where it has no successor.
func mayLackOutcome(a domain.Action) bool {
	doubtful := len(a.Constraints) > 0
	a.Effect.Walk(func(e *domain.Effect) {
		if e.Kind == domain.EffectAssign && e.Fluent.Type.Kind != domain.Bool {
			_, fits := e.Fluent.Code(e.Expr.Value())
			doubtful = doubtful || e.Expr.Op() != domain.OpConst || !fits
		}
	})
	return doubtful
}
