package relation

import (
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
)

// A System is an encoded problem with the relations of its actions, which it builds on first
// use. Those that its methods return start in legal states. It is not safe for concurrent use.
type System struct {
	*encode.Encoding
	space *Space

	actions   map[int][]*part
	owned     map[domain.Owner]*Relation
	all       lazy.Value[*Relation]
	reachable lazy.Value[bdd.BDD]
}

// New encodes a valid problem, within the memory cap of ctx.
func New(ctx context.Context, p *domain.Problem, options encode.Options) (*System, error) {
	e, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	return &System{
		Encoding: e, space: newSpace(e.Manager, e.NextOf(), e.InputBits, e.Report),
		actions: make(map[int][]*part), owned: make(map[domain.Owner]*Relation),
	}, nil
}

// partsOf returns the parts of an action, and builds them with c if that is still to do.
func (s *System) partsOf(action int, c *encode.Compiler) []*part {
	parts, known := s.actions[action]
	if !known {
		for _, piece := range c.Pieces(action) {
			parts = append(parts, s.space.partsOf(Rule{action, piece})...)
		}
		s.actions[action] = parts
	}
	return parts
}

// Actions returns the moves of the actions that have the given indices, in ascending
// order. Each action is compiled once, so the relation of a single one is cheap.
func (s *System) Actions(actions ...int) *Relation { return s.fromLegal(s.edgesOf(actions)) }

// Choices returns the moves of an action in disjoint parts, each of which changes few fluents.
func (s *System) Choices(action int) (choices []*Relation) {
	for _, pieces := range byChoice(s.partsOf(action, s.NewCompiler())) {
		choices = append(choices, s.fromLegal(newRelation(s.space, func() []*part { return pieces })))
	}
	return choices
}

func (s *System) edgesOf(actions []int) *Relation {
	return newRelation(s.space, func() (parts []*part) {
		c := s.NewCompiler()
		for _, action := range actions {
			parts = append(parts, s.partsOf(action, c)...)
		}
		return parts
	})
}

func (s *System) fromLegal(r *Relation) *Relation {
	r.source = s.Legal()
	return r
}

// Moves returns the moves of one owner.
func (s *System) Moves(owner domain.Owner) *Relation {
	if s.owned[owner] == nil {
		var actions []int
		for i := range s.Problem.Actions {
			if s.Problem.Actions[i].Owner == owner {
				actions = append(actions, i)
			}
		}
		s.owned[owner] = s.Actions(actions...)
	}
	return s.owned[owner]
}

// All returns the moves of both owners.
func (s *System) All() *Relation {
	return s.all.Get(func() *Relation { return s.Moves(domain.Agent).Or(s.Moves(domain.Environment)) })
}

// Offered returns the relation of some moves, whose conditions may mention extras.
func (s *System) Offered(moves Moves) *Relation {
	return s.fromLegal(newRelation(s.space, func() (parts []*part) {
		c := s.NewCompiler()
		for _, a := range moves {
			parts = append(parts, replaced(s.partsOf(a.Action, c), func(p *part) *part { return p.narrowed(a.Set) })...)
		}
		return parts
	}))
}

// Anywhere returns r without its condition on where moves start, for a caller that bounds its own sets.
func (r *Relation) Anywhere() *Relation {
	w := *r
	w.source, w.sourceUsesInputs = r.Manager.True(), false
	return &w
}

// Reachable returns the states that the moves of both owners reach from the initial ones.
func (s *System) Reachable() bdd.BDD {
	return s.reachable.Get(func() bdd.BDD { return s.All().Anywhere().Closure(s.Initial()) })
}

// Plausible returns a superset of the states that a relation reaches from the initial
// ones, which takes no search. It need not be closed under moves.
func (s *System) Plausible(r *Relation) bdd.BDD {
	if slices.ContainsFunc(s.Problem.Actions, func(a domain.Action) bool { return len(a.Constraints) > 0 }) {
		return r.mutexes(s.Initial()).And(s.Legal()) // package mutex reads only effects
	}
	return s.WithinMutexes()
}

// Trace returns the run of a walk, which may be nil.
func (s *System) Trace(w *Walk) *domain.Trace {
	if w == nil {
		return nil
	}
	trace := &domain.Trace{Loops: w.Loops, Loop: w.Loop}
	for _, step := range w.Steps {
		decoded := domain.Step{State: s.DecodeState(step.Values)}
		if step.Action != Stutter {
			decoded.Move = &domain.Move{Action: step.Action, Inputs: s.DecodeInputs(step.Values)}
		}
		trace.Steps = append(trace.Steps, decoded)
	}
	if !w.Loops {
		trace.Steps = append(trace.Steps, domain.Step{State: s.PickState(w.Here)})
	}
	return trace
}

// Move returns a move of r that may lead from one set into another; the first may
// also constrain the inputs. It is nil if there is none.
func (s *System) Move(r *Relation, from, to bdd.BDD) *domain.Move {
	from, to = from.And(r.source), to.And(r.target)
	for _, p := range r.rules() {
		if !p.scope.Intersects(from) {
			continue
		}
		if assignment, ok := p.movesInto(to).And(from).Pick(); ok {
			return &domain.Move{Action: p.action, Inputs: s.DecodeInputs(assignment)}
		}
	}
	return nil
}

// CountTransitions returns the number of triples of a legal state, a move and a successor.
func (s *System) CountTransitions() *big.Int {
	total := new(big.Int)
	for action := range s.Problem.Actions {
		r := s.Actions(action)
		changes := r.changes()
		bits := s.StateBits.Union(s.InputBits).Union(s.Manager.Set(s.space.nextOf(changes)...))
		total.Add(total, r.transitions(s.Legal(), changes).Count(bits))
	}
	return total
}
