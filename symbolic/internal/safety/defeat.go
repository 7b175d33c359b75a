package safety

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// A layer is the states that had lost before some round. It is a copy outside the manager, so that it has no say in sifting.
// From a state that no earlier layer holds, the environment can force a fault or a move into the layer just before.
type layer struct {
	nodes []bdd.Node
	root  int
}

func (s *solver) remember(lost bdd.BDD) {
	*s.rounds++
	if *s.rounds <= tuning.StoryRounds {
		nodes, roots := s.Manager.Nodes(lost)
		s.layers = append(s.layers, layer{nodes, roots[0]})
	}
}

func (l layer) holds(isSet func(bdd.Var) bool) bool {
	i := l.root
	for i > 1 {
		if n := l.nodes[i]; isSet(n.Var) {
			i = n.High
		} else {
			i = n.Low
		}
	}
	return i == 1
}

// Defeat plays the environment's strategy against an agent that puts off a fault for as long as it can.
func (s *solver) Defeat(ctx context.Context) (fault *backend.Fault, err error) {
	if *s.rounds > len(s.layers) {
		return nil, limit.Exceeded("steps in the run that shows it", tuning.StoryRounds)
	}
	err = s.Run(ctx, func() error {
		run := &domain.Trace{Steps: []domain.Step{{State: s.loser}}}
		for here := s.loser; !s.avoid.Holds(here); {
			move := s.holdOut(here)
			if move == nil {
				break
			}
			next := slices.Clone(here)
			for v, e := range s.original {
				next[v.Index()] = e.Eval(here, move.Inputs, nil)
			}
			here = s.attack(next)
			run.Steps[len(run.Steps)-1].Move = move
			run.Steps = append(run.Steps, domain.Step{State: here})
		}
		fault = backend.UnsafeAt(run, s.avoid)
		return nil
	})
	return fault, err
}

// given returns a way to compile conditions with the values of a state in place of its fluents, but for some.
func (s *solver) given(state domain.State, except []*domain.Var) (func(*domain.Expr) *domain.Expr, *encode.Compiler) {
	return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if v := leaf.Var(); !v.IsInput() && !slices.Contains(except, v) {
			return domain.Const(v.Type, state[v.Index()])
		}
		return leaf
	}), s.NewCompiler()
}

// holdOut returns a move, without a fault if there is one; or nil in a dead end.
func (s *solver) holdOut(state domain.State) *domain.Move {
	fix, c := s.given(state, nil)
	moves := s.ValidInputs().And(c.Compile(fix(s.guard)))
	for _, wanted := range []*domain.Expr{s.obeyed(), domain.Not(domain.Or(s.faults...))} {
		if better := moves.And(c.Compile(fix(wanted))); !better.IsFalse() {
			moves = better
		}
	}
	assignment, ok := moves.Pick()
	if !ok {
		return nil
	}
	return &domain.Move{Inputs: s.DecodeInputs(assignment)}
}

// attack returns a state with the values that the environment gives its free fluents.
func (s *solver) attack(state domain.State) domain.State {
	isSet, _ := s.Assignment(state)
	first := slices.IndexFunc(s.layers, func(l layer) bool { return l.holds(isSet) })
	if first < 0 { // a fault has been made, and the rest follows
		return state
	}
	fix, c := s.given(state, s.free)
	before, entering := s.layers[first-1], map[int]bdd.BDD{0: s.Manager.False(), 1: s.Manager.True()}
	var enter func(node int) bdd.BDD
	enter = func(node int) bdd.BDD {
		if entering[node].IsZero() {
			n := before.nodes[node]
			bit := s.Manager.Const(isSet(n.Var))
			if v := s.fluentOf[n.Var]; v != nil {
				bit = c.Code(v, fix(s.next[v]))[slices.Index(s.FieldOf(v).Now, n.Var)]
			}
			switch {
			case bit.IsTrue():
				entering[node] = enter(n.High)
			case bit.IsFalse():
				entering[node] = enter(n.Low)
			default:
				entering[node] = bit.Ite(enter(n.High), enter(n.Low))
			}
		}
		return entering[node]
	}
	escapes := s.ValidInputs().Diff(c.Compile(fix(domain.Or(s.faults...)))).AndExists(enter(before.root).Not(), s.InputBits)
	return s.PickState(s.State(state).Exists(s.freeBits).And(s.validFree.Diff(escapes)))
}
