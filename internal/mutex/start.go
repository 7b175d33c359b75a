package mutex

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A verdict is a truth value that may be open.
type verdict int8

const (
	fails verdict = iota - 1
	open
	holds
)

// A start is the initial condition, split into its literals and the rest.
type start struct {
	task   *task
	values []verdict // by atom
	rest   *domain.Expr
	work   int
}

func (t *task) newStart(init *domain.Expr) start {
	s := start{task: t, values: make([]verdict, len(t.fluents))}
	s.values[truth] = holds
	var rest []*domain.Expr
	for _, e := range init.Conjuncts() {
		switch a, positive := t.literal(e); {
		case a == untracked:
			rest = append(rest, e)
		case positive:
			s.values[a] = holds
		default:
			s.values[a] = fails
		}
	}
	s.rest = domain.And(rest...)
	return s
}

// allows reports whether an initial state may give one value to all of some atoms.
func (s *start) allows(value verdict, atoms ...atom) bool {
	if slices.ContainsFunc(atoms, func(a atom) bool { return s.values[a] == -value }) {
		return false
	}
	for _, a := range atoms {
		if s.values[a] == open {
			s.values[a] = value
			defer func() { s.values[a] = open }()
		}
	}
	return s.evaluate(s.rest) != fails
}

// evaluate is Kleene's three-valued logic. Once the budget is spent everything is open.
func (s *start) evaluate(e *domain.Expr) verdict {
	s.work++
	if s.work > tuning.MutexStartWork {
		return open
	}
	switch e.Op() {
	case domain.OpNot:
		return -s.evaluate(e.Args()[0])
	case domain.OpAnd:
		return s.junction(e.Args(), fails)
	case domain.OpOr:
		return s.junction(e.Args(), holds)
	}
	if a, _ := s.task.literal(e); a != untracked {
		return s.values[a]
	}
	return open
}

func (s *start) junction(args []*domain.Expr, decisive verdict) verdict {
	result := -decisive
	for _, arg := range args {
		switch s.evaluate(arg) {
		case decisive:
			return decisive
		case open:
			result = open
		}
	}
	return result
}
