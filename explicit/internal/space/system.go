package space

import (
	"context"
	"errors"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A System computes the states and successors of a domain. It compiles an action
// when it is first tried. It is not safe for concurrent use.
type System struct {
	*layout
	labels

	domain   *domain.Domain
	observed []*domain.Expr
	actions  []*action
	index    *index
	applier  applier
	enabled  []int

	// The legality of a successor is judged apart, while the state is being expanded.
	judge machine
	legal *node
}

// NewSystem returns the system of a valid domain. The moves under one [Label]
// agree on the observed expressions; to give each move its own, observe [Inputs].
func NewSystem(d *domain.Domain, observed ...*domain.Expr) *System {
	l := newLayout(d.Fluents)
	search, fluents := newSearcher(l, d), len(d.Fluents)
	s := &System{
		layout: l, domain: d, observed: observed, actions: make([]*action, len(d.Actions)), judge: newMachine(l),
		applier: applier{searcher: search, greatest: make([]domain.Value, fluents), marks: make([]uint64, fluents)},
		labels: labels{
			actions: len(d.Actions), inputs: d.Inputs, byKey: make(map[string]Label),
			listed: search.listed[fluents:], whole: slices.Clone(search.box[fluents:]),
		},
	}
	s.legal = s.judge.compile(d.LegalStates())
	return s
}

// Inputs returns the inputs of a domain as expressions.
func Inputs(d *domain.Domain) []*domain.Expr {
	var inputs []*domain.Expr
	for _, v := range d.Inputs {
		inputs = append(inputs, v.Expr())
	}
	return inputs
}

// Domain returns the domain of s.
func (s *System) Domain() *domain.Domain { return s.domain }

// Test compiles a condition on fluents.
func (s *System) Test(condition *domain.Expr) func(Packed) bool {
	m := newMachine(s.layout)
	n := m.compile(condition)
	return func(state Packed) bool {
		m.enter(state)
		return m.value(n) != 0
	}
}

// StepTest compiles a condition on fluents, inputs and next values.
func (s *System) StepTest(condition *domain.Expr) func(from Packed, inputs []domain.Value, to Packed) bool {
	search := newSearcher(s.layout, s.domain)
	n, leaves := search.compile(condition), domain.Leaves(condition)
	return func(from Packed, inputs []domain.Value, to Packed) bool {
		search.enter(from)
		search.widen(0, 0)
		for _, leaf := range leaves {
			if i := leaf.Var().Index(); leaf.UsesNext() {
				search.box[i] = point(s.fields[i].get(to))
			} else if leaf.UsesInput() {
				search.box[len(s.fields)+i] = point(inputs[i])
			}
		}
		return search.bounds(n).lo != 0
	}
}

var errStopped = errors.New("the visitor has seen enough")

// EachState visits the legal states that satisfy a condition, until visit returns
// false. The state is valid during the call only. The visitor may use s.
func (s *System) EachState(ctx context.Context, condition *domain.Expr, visit func(Packed) bool) error {
	search := newSearcher(s.layout, s.domain)
	search.enter(make(Packed, s.width))
	primed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return leaf.Var().Next() })
	p := search.newProblem([]*domain.Expr{primed(condition), primed(s.domain.LegalStates())}, s.domain.Fluents, nil)
	err := search.eachClass(ctx, p, func() {
		search.eachSolution(0, 0, func() {
			if !visit(search.next) {
				search.err = errStopped
			}
		})
	})
	if errors.Is(err, errStopped) {
		return nil
	}
	return err
}

// AnyAction stands for all the actions of a domain.
const AnyAction = backend.AnyAction

// EachSuccessor visits the transitions from a legal state by one action or by
// [AnyAction]: in order of their actions, those of one label together, each once.
// The visitor may keep the successor, and may use s.
func (s *System) EachSuccessor(ctx context.Context, from Packed, action int, visit func(Label, Packed)) error {
	var found steps
	if err := s.expand(ctx, from, []int{action}, &found); err != nil {
		return err
	}
	for i, label := range found.labels {
		for to := range slices.Chunk(found.words[found.start(i):found.ends[i]], s.width) {
			visit(label, to)
		}
	}
	return limit.Check(ctx)
}

// Successors returns the states to which a move may lead from a legal state.
func (s *System) Successors(ctx context.Context, from domain.State, m domain.Move) ([]domain.State, error) {
	var found []domain.State
	err := s.EachSuccessor(ctx, s.Pack(from), m.Action, func(label Label, to Packed) {
		if slices.EqualFunc(s.class(label).inputs, m.Inputs, func(a interval, v domain.Value) bool { return a.lo <= v && v <= a.hi }) {
			found = append(found, s.Unpack(to))
		}
	})
	return found, err
}

// Evaluations returns the number of operators that s has evaluated, as a measure of its work.
func (s *System) Evaluations() int64 { return s.evaluations }
