package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// DeadEnds implements [backend.DeadEndFinder].
func (b fixpoints) DeadEnds(ctx context.Context, p *domain.Problem) (*domain.Expr, error) {
	return run(ctx, p, b.encoding(false), func(s *relation.System) (*domain.Expr, error) {
		return s.Conditions(p.Fluents)(s.All().DeadEnds(s.Legal()).Restrict(s.Legal())), nil
	})
}
