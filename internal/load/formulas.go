package load

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Reader reads the formulas of options, and gathers their errors.
type Reader struct {
	domain *domain.Domain
	scope  *formula.Scope
	errs   []error
	// discharged counts the obligations of the scope that are dealt with.
	discharged int
}

// NewReader returns a reader of formulas about a problem.
func NewReader(p *domain.Problem) *Reader {
	return &Reader{domain: &p.Domain, scope: formula.NewScope(p)}
}

// Condition reads one on states. The name stands for its file in messages.
func (r *Reader) Condition(name, text string) *domain.Expr { return r.condition(r.scope, name, text) }

func (r *Reader) condition(scope *formula.Scope, name, text string) *domain.Expr {
	file, err := source.Decode(name, []byte(text))
	var e *domain.Expr
	if err == nil {
		e, err = scope.Condition(file.Whole(), formula.States)
	}
	if err != nil {
		r.Fail(err)
		return domain.False()
	}
	return e
}

// Spec reads a temporal formula.
func (r *Reader) Spec(logic backend.Logic, name, text string) backend.Spec {
	spec, err := r.scope.Spec(logic, source.New(name, text).Whole())
	r.Fail(err)
	return spec
}

// Fail adds an error, unless it is nil.
func (r *Reader) Fail(err error) { r.errs = append(r.errs, err) }

// Err returns the errors of all that was read since it was last called.
func (r *Reader) Err(ctx context.Context) error { return r.errIn(ctx, r.domain) }

func (r *Reader) errIn(ctx context.Context, d *domain.Domain) error {
	err, fresh := errors.Join(r.errs...), r.scope.Obligations()[r.discharged:]
	r.errs, r.discharged = nil, r.discharged+len(fresh)
	if err != nil {
		return err
	}
	return discharge(ctx, d, fresh)
}
