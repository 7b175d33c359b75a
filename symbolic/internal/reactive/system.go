package reactive

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A system is a model with the memory of a policy, and its equalization.
type system struct {
	*relation.System
	policy   *reactive.Policy
	compiler *encode.Compiler
	memory   memory

	actions   reactive.Alphabet
	relations []*relation.Relation // of each action, without the memory

	concrete, abstract *space

	// members relates each state to its class. So does classify, which may include states that do not exist.
	classify, members       bdd.BDD
	profileBits, primedBits bdd.VarSet
	prime, unprime          bdd.Renaming // between the current and the next bits of a class
	edges                   []bdd.BDD    // of each action, from a class to a primed one

	satisfied map[*domain.Expr]bdd.BDD
}

// A space is a transition system whose points are states, or else classes.
type space struct {
	bits               bdd.VarSet
	all, initial, goal bdd.BDD
	avoided            bdd.BDD
	steps              []step // of each action
	exogenous          step   // the moves of the environment

	// of returns the points that lie in some classes; it may add some that do not exist.
	of func(classes bdd.BDD) bdd.BDD
}

// A step is the transitions of one action.
type step struct{ image, preimage func(bdd.BDD) bdd.BDD }

// surelyInto returns the points at which the action is possible and leads only into a set.
func (s step) surelyInto(points bdd.BDD) bdd.BDD {
	possibly := s.preimage(points)
	if possibly.IsFalse() {
		return possibly
	}
	return possibly.Diff(s.preimage(points.Not()))
}

func newSystem(s *relation.System, p *reactive.Policy) (*system, error) {
	sys := &system{System: s, policy: p, compiler: s.NewCompiler(), satisfied: map[*domain.Expr]bdd.BDD{}}
	readings, err := sys.extend()
	if err != nil {
		return nil, err
	}
	if err := sys.buildConcrete(); err != nil {
		return nil, err
	}
	sys.buildAbstract(readings)
	return sys, nil
}

func (sys *system) buildConcrete() error {
	p, moves := sys.policy, sys.step(sys.All())
	initial, goal := sys.Initial(), sys.States(p.Problem.Goal)
	if p.Solvable {
		initial = initial.And(sys.closure("finding the solvable states", goal, sys.All().Preimage))
	}
	if initial.IsFalse() {
		return reactive.ErrNoStart
	}
	c := &space{bits: sys.StateBits.Union(sys.memory.bits), all: sys.Legal(), goal: goal}
	c.initial = sys.memory.enter(initial.And(sys.memory.blank))
	c.of = func(classes bdd.BDD) bdd.BDD { return sys.classify.AndExists(classes, sys.abstract.bits) }
	c.exogenous = sys.step(sys.Moves(domain.Environment))
	sys.concrete = c
	if !p.AllStates {
		c.all = sys.closure("finding the reachable states", c.initial, moves.image)
	}
	sys.actions = p.Actions
	if len(sys.actions) == 0 {
		var err error
		if sys.actions, err = reactive.Primitive(&p.Problem.Domain, sys.possibleMoves()); err != nil {
			return err
		}
	}
	for _, a := range sys.actions {
		r := sys.relation(a)
		sys.relations, c.steps = append(sys.relations, r), append(c.steps, sys.step(r))
	}
	return nil
}

func (sys *system) closure(phase string, set bdd.BDD, next func(bdd.BDD) bdd.BDD) bdd.BDD {
	for i := 0; ; i++ {
		sys.Report(phase, i)
		wider := set.Or(next(set))
		if wider.Equal(set) {
			return set
		}
		set = wider
	}
}

// possibleMoves lists the moves of the agent that some state allows, and stops once there are too many.
func (sys *system) possibleMoves() []domain.Move {
	var moves []domain.Move
	for action := range sys.Problem.Actions {
		if sys.Problem.Actions[action].Owner != domain.Agent {
			continue
		}
		possible := sys.Actions(action).MovesInto(sys.Legal()).AndExists(sys.concrete.all, sys.concrete.bits)
		for inputs := range sys.EachInput(possible) {
			moves = append(moves, domain.Move{Action: action, Inputs: inputs})
			if len(moves) > reactive.MaxMoves {
				return moves
			}
		}
	}
	return moves
}

func (sys *system) relation(a reactive.Action) *relation.Relation {
	if len(a.Guards) == 1 {
		for action, guard := range a.Guards {
			return sys.Actions(action).Where(sys.compiler.Compile(guard))
		}
	}
	return sys.Offered(relation.MovesBy(len(sys.Problem.Actions), func(action int) bdd.BDD {
		if guard, ok := a.Guards[action]; ok {
			return sys.compiler.Compile(guard)
		}
		return sys.Manager.False()
	}))
}

// step returns the moves of a relation, each followed by the update of the memory.
func (sys *system) step(r *relation.Relation) step {
	return step{
		image:    func(states bdd.BDD) bdd.BDD { return sys.memory.enter(r.Image(states)) },
		preimage: func(states bdd.BDD) bdd.BDD { return r.Preimage(sys.memory.before(states)) },
	}
}

func (sys *system) buildAbstract(readings []reading) {
	m, c := sys.Manager, sys.concrete
	sys.Report("equalizing", 0)
	var now, next []bdd.Var
	var equations []bdd.BDD
	for _, r := range readings {
		f := sys.FieldOf(r.holder)
		now, next = append(now, f.Now...), append(next, f.Next...)
		equations = append(equations, sys.compiler.Compile(domain.Eq(r.holder.Expr(), r.value)).And(sys.Valid(r.holder)))
		if !r.remembered {
			sys.profileBits = sys.profileBits.Union(m.Set(f.Now...))
		}
	}
	sys.relate(equations)
	sys.primedBits, sys.prime, sys.unprime = m.Set(next...), m.Renaming(now, next), m.Renaming(next, now)
	a := &space{
		bits: m.Set(now...), all: sys.members.Exists(c.bits), initial: sys.classify.AndExists(c.initial, c.bits),
		of: func(classes bdd.BDD) bdd.BDD { return classes },
	}
	sys.abstract = a
	a.goal = sys.satisfying(sys.Problem.Goal)
	frame, arrival := m.Frame(now, next, bdd.VarSet{}), sys.classify.Rename(sys.prime)
	equalize := func(s step) (bdd.BDD, step) {
		edges := s.image(sys.members).AndExists(arrival, c.bits)
		return edges, step{
			image:    func(classes bdd.BDD) bdd.BDD { return classes.Image(edges, frame) },
			preimage: func(classes bdd.BDD) bdd.BDD { return classes.Preimage(edges, frame) },
		}
	}
	for i, s := range c.steps {
		sys.Report("equalizing", i)
		edges, equalized := equalize(s)
		sys.edges, a.steps = append(sys.edges, edges), append(a.steps, equalized)
	}
	_, a.exogenous = equalize(c.exogenous)
}

// avoid marks the states that satisfy a condition, and the classes that have such a member.
func (sys *system) avoid(condition *domain.Expr) {
	sys.concrete.avoided = sys.compiler.Compile(condition)
	sys.abstract.avoided = sys.members.AndExists(sys.concrete.avoided, sys.concrete.bits)
}

// relate conjoins the equations of the features. Apart from the states that exist
// they are far smaller if features are local, and far larger if they are counts.
func (sys *system) relate(equations []bdd.BDD) {
	sys.classify = sys.Manager.True()
	budget := max(sys.concrete.all.Size(), tuning.LeastRelationNodes)
	for _, e := range equations {
		both, ok := sys.classify.AndLimit(e, budget)
		if !ok {
			both = sys.classify.And(sys.concrete.all).And(e)
		}
		sys.classify = both
	}
	sys.members = sys.classify.And(sys.concrete.all)
}

// satisfying returns the classes whose members all satisfy a condition.
func (sys *system) satisfying(condition *domain.Expr) bdd.BDD {
	classes := sys.abstract.all
	for _, e := range condition.Conjuncts() {
		if _, ok := sys.satisfied[e]; !ok {
			sys.satisfied[e] = sys.members.AndExists(sys.compiler.Compile(e).Not(), sys.concrete.bits).Not()
		}
		classes = classes.And(sys.satisfied[e])
		if classes.IsFalse() {
			break
		}
	}
	return classes
}

// membersOf returns the states of one class.
func (sys *system) membersOf(class bdd.BDD) bdd.BDD { return sys.members.Cofactor(class) }

func (sys *system) class(class bdd.BDD) reactive.Class {
	members := sys.membersOf(class)
	return reactive.Class{Member: sys.state(members), Size: members.Count(sys.concrete.bits)}
}

// state returns one of a set of states, with its memory.
func (sys *system) state(states bdd.BDD) domain.State {
	assignment, _ := states.Pick()
	state := sys.DecodeState(assignment)
	for _, l := range sys.policy.Memory {
		state = append(state, domain.Truth(assignment[sys.FieldOf(l.Var).Now[0]]).Value())
	}
	return state
}
