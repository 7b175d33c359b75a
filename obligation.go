package holdfast

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// discharge finds the errors in a text that take a solver to see, such as a case that is not covered.
func (m *Model) discharge(ctx context.Context, obligations []lang.Obligation) error {
	if len(obligations) == 0 {
		return nil
	}
	// The order should suit the violations, not the transitions.
	p := m.Problem()
	variables := &domain.Problem{Domain: domain.Domain{Fluents: p.Fluents, Inputs: p.Inputs}, Init: domain.True()}
	var options encode.Options
	for _, o := range obligations {
		options.Related = append(options.Related, o.Violation)
	}
	s, err := encode.New(ctx, variables, options)
	if err != nil {
		return err
	}
	return s.Run(ctx, func() error {
		var log source.Log
		for _, o := range obligations {
			if valueOf, violated := s.Satisfy(o.Violation); violated {
				log.Errorf(o.At, "%s", o.Explain(valueOf))
			}
		}
		return log.Err()
	})
}
