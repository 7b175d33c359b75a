package backend

import (
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
)

// ErrInternal is wrapped by the error of a call that caught holdfast itself at fault.
var ErrInternal = errors.New("internal fault")

// Replay guards against a wrong trace, which may be nil: it must start in an initial state and follow the problem.
func Replay(p *domain.Problem, t *domain.Trace) error {
	if t == nil {
		return nil
	}
	if err := p.Replay(t); err != nil {
		return fmt.Errorf("%w: %w", ErrInternal, err)
	}
	if !p.Init.Holds(t.Steps[0].State) {
		return fmt.Errorf("%w: a trace does not start in an initial state", ErrInternal)
	}
	return nil
}
