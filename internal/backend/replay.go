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

// FirstValues returns the first value of each variable, or nil if there is none.
func FirstValues(vars []*domain.Var) (values []domain.Value) {
	for _, v := range vars {
		values = append(values, v.Decode(0))
	}
	return values
}
