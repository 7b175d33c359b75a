package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A distributor turns g → (a ∧ b) into g → a and g → b, where a and b constrain
// many next values and g none. Whole, such a constraint ties them all together.
type distributor struct {
	isWide map[*domain.Expr]bool
	room   int
	result []*domain.Expr
}

func (d *distributor) distribute(constraints []*domain.Expr) []*domain.Expr {
	d.room, d.result = tuning.MaxCopies, nil
	for _, c := range conjunctsOf(constraints) {
		d.add(domain.False(), c)
	}
	return d.result
}

// add records the constraint unless ∨ e.
func (d *distributor) add(unless, e *domain.Expr) {
	args := e.Args()
	first := slices.IndexFunc(args, (*domain.Expr).UsesNext)
	d.room -= len(args)
	switch opens := d.room > 0 && first >= 0; {
	case opens && e.Op() == domain.OpAnd:
		for _, arg := range args {
			d.add(unless, arg)
		}
	case opens && e.Op() == domain.OpOr && !slices.ContainsFunc(args[first+1:], (*domain.Expr).UsesNext) && d.wide(e):
		d.add(domain.Or(slices.Concat([]*domain.Expr{unless}, args[:first], args[first+1:])...), args[first])
	case opens && e.Op() == domain.OpIte && first > 0 && d.wide(e):
		d.add(domain.Or(unless, domain.Not(args[0])), args[1])
		d.add(domain.Or(unless, args[0]), args[2])
	default:
		d.result = append(d.result, domain.Or(unless, e))
	}
}

func (d *distributor) wide(e *domain.Expr) bool {
	wide, ok := d.isWide[e]
	if !ok {
		next := slices.DeleteFunc(domain.Leaves(e), func(leaf *domain.Expr) bool { return leaf.Op() != domain.OpNext })
		wide = len(next) > tuning.NarrowFluents
		d.isWide[e] = wide
	}
	return wide
}
