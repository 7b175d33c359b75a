package load

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// discharge finds the errors in a text that take a solver to see, such as a case that is not covered.
func discharge(ctx context.Context, d *domain.Domain, obligations []lang.Obligation) error {
	var log source.Log
	for _, o := range obligations {
		valueOf, err := satplan.Satisfy(ctx, d, o.Violation)
		if err != nil {
			return err
		}
		if valueOf != nil {
			log.Errorf(o.At, "%s", o.Explain(valueOf))
		}
	}
	return log.Err()
}
