package reactive

import (
	"cmp"
	"context"
	"encoding/binary"
	"maps"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// A system is a model with the memory of a policy, and its equalization.
type system struct {
	ctx    context.Context
	policy *reactive.Policy
	model  *space.System

	states  []domain.State
	numbers map[string]int
	classOf []int
	members [][]int

	actions            reactive.Alphabet
	moves              map[space.Label]*domain.Move
	concrete, abstract layer

	satisfied map[*domain.Expr]map[int]bool
}

// A layer is a transition system whose points are states, or else classes.
type layer struct {
	initial []int
	arcs    [][]arc // of each point, by action
	isGoal  func(point int) bool
	meets   func(point int, condition *domain.Expr) bool
	class   func(point int) int
	state   func(point int) domain.State
}

// An arc is a transition. Only one between states has a move.
type arc struct {
	action, to int
	move       *domain.Move
}

// exogenous is the action of an arc that is the environment's.
const exogenous = -1

func byAction(a, b arc) int { return cmp.Or(a.action-b.action, a.to-b.to) }

// by returns the arcs of one action from a point.
func (s *layer) by(point, action int) []arc {
	first, _ := slices.BinarySearchFunc(s.arcs[point], arc{action: action}, byAction)
	end, _ := slices.BinarySearchFunc(s.arcs[point], arc{action: action + 1}, byAction)
	return s.arcs[point][first:end]
}

func key[T ~int | ~int64](values []T) string {
	var bytes []byte
	for _, v := range values {
		bytes = binary.AppendVarint(bytes, int64(v))
	}
	return string(bytes)
}

// reading is equal for two states if the features do not tell them apart.
func reading(features []reactive.Feature, s domain.State) string {
	var values []domain.Value
	for _, f := range features {
		if f.Known.Holds(s) {
			values = append(values, 1, f.Value.Eval(s, nil, nil))
		} else {
			values = append(values, 0)
		}
	}
	return key(values)
}

func newSystem(ctx context.Context, p *reactive.Policy) (*system, error) {
	d := &p.Problem.Domain
	sys := &system{
		ctx: ctx, policy: p, model: space.NewSystem(d, space.Inputs(d)...), numbers: map[string]int{},
		moves: map[space.Label]*domain.Move{}, satisfied: map[*domain.Expr]map[int]bool{},
	}
	sys.concrete = layer{
		isGoal: func(s int) bool { return p.Problem.Goal.Holds(sys.states[s]) },
		meets:  func(s int, condition *domain.Expr) bool { return condition.Holds(sys.states[s]) },
		class:  func(s int) int { return sys.classOf[s] },
		state:  func(s int) domain.State { return sys.states[s] },
	}
	sys.abstract = layer{
		isGoal: func(class int) bool { return sys.satisfies(class, p.Problem.Goal) },
		meets:  sys.meets,
		class:  func(class int) int { return class },
		state:  func(class int) domain.State { return sys.states[sys.members[class][0]] },
	}
	for _, build := range []func() error{sys.addInitial, sys.addLegal, sys.expand, sys.nameActions, sys.classify} {
		if err := build(); err != nil {
			return nil, err
		}
	}
	return sys, nil
}

func (sys *system) add(s domain.State) int {
	k := key(s)
	n, ok := sys.numbers[k]
	if !ok {
		n = len(sys.states)
		sys.numbers[k], sys.states = n, append(sys.states, s)
	}
	return n
}

func (sys *system) addInitial() error {
	p := sys.policy
	var err error
	add := func(s domain.State) {
		sys.concrete.initial = append(sys.concrete.initial, sys.add(p.Enter(nil, s)))
	}
	if p.Solvable {
		err = sys.eachSolvable(add)
	} else {
		err = sys.model.EachState(sys.ctx, p.Problem.Init, func(s space.Packed) bool {
			add(sys.model.Unpack(s))
			return true
		})
	}
	if err == nil && len(sys.states) == 0 {
		return reactive.ErrNoStart
	}
	return err
}

// eachSolvable visits the initial states from which some run reaches the goal.
func (sys *system) eachSolvable(visit func(domain.State)) error {
	plain, err := newSystem(sys.ctx, &reactive.Policy{Problem: sys.policy.Problem, Actions: reactive.Alphabet{anyMove(sys.policy.Problem)}})
	if err != nil {
		return err
	}
	sources, solvable := make([][]int, len(plain.states)), make([]bool, len(plain.states))
	var pending []int
	for s, arcs := range plain.concrete.arcs {
		for _, a := range arcs {
			sources[a.to] = append(sources[a.to], s)
		}
		if plain.concrete.isGoal(s) {
			pending = append(pending, s)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		if s := pending[0]; !solvable[s] {
			solvable[s], pending = true, append(pending, sources[s]...)
		}
	}
	for _, s := range plain.concrete.initial {
		if solvable[s] {
			visit(plain.states[s])
		}
	}
	return nil
}

func anyMove(p *domain.Problem) reactive.Action {
	a := reactive.Action{Guards: map[int]*domain.Expr{}}
	for i := range p.Actions {
		a.Guards[i] = domain.True()
	}
	return a
}

// addLegal adds every legal state with every memory, if the policy asks for that.
func (sys *system) addLegal() error {
	if !sys.policy.AllStates {
		return nil
	}
	remembering := sys.policy.Problem.Clone()
	for range sys.policy.Memory {
		remembering.AddFluent(domain.Var{})
	}
	all := space.NewSystem(&remembering.Domain)
	return all.EachState(sys.ctx, domain.True(), func(s space.Packed) bool {
		sys.add(all.Unpack(s))
		return true
	})
}

// expand adds all successors. The arcs it leaves have moves and no actions yet.
func (sys *system) expand() error {
	progress.Report(sys.ctx, progress.Event{Phase: "enumerating"})
	for s := 0; s < len(sys.states); s++ {
		from := sys.states[s]
		var arcs []arc
		err := sys.model.EachSuccessor(sys.ctx, sys.model.Pack(sys.policy.Forget(from)), space.AnyAction, func(l space.Label, to space.Packed) {
			if sys.moves[l] == nil {
				sys.moves[l] = new(sys.model.Move(l))
			}
			arcs = append(arcs, arc{to: sys.add(sys.policy.Enter(from, sys.model.Unpack(to))), move: sys.moves[l]})
		})
		if err != nil {
			return err
		}
		sys.concrete.arcs = append(sys.concrete.arcs, arcs)
	}
	return nil
}

// nameActions replaces each arc by one for each action of the policy that includes its move.
func (sys *system) nameActions() (err error) {
	sys.actions = sys.policy.Actions
	if len(sys.actions) == 0 {
		var moves []domain.Move
		for _, m := range sys.moves {
			if sys.isAgents(m) {
				moves = append(moves, *m)
			}
		}
		if sys.actions, err = reactive.Primitive(sys.model.Domain(), moves); err != nil {
			return err
		}
	}
	including := make([][]int, len(sys.policy.Problem.Actions))
	for i, a := range sys.actions {
		for action := range a.Guards {
			including[action] = append(including[action], i)
		}
	}
	for s, arcs := range sys.concrete.arcs {
		if err := limit.Check(sys.ctx); err != nil {
			return err
		}
		var named []arc
		for _, a := range arcs {
			if !sys.isAgents(a.move) {
				named = append(named, arc{exogenous, a.to, a.move})
			}
			for _, action := range including[a.move.Action] {
				if sys.actions[action].Guards[a.move.Action].Eval(sys.states[s], a.move.Inputs, nil) != 0 {
					named = append(named, arc{action, a.to, a.move})
				}
			}
		}
		slices.SortStableFunc(named, byAction)
		sys.concrete.arcs[s] = named
	}
	return nil
}

func (sys *system) isAgents(m *domain.Move) bool {
	return sys.policy.Problem.Actions[m.Action].Owner == domain.Agent
}

func (sys *system) classify() error {
	progress.Report(sys.ctx, progress.Event{Phase: "equalizing"})
	features, classes := sys.policy.Features(), map[string]int{}
	for s, state := range sys.states {
		if err := limit.Check(sys.ctx); err != nil {
			return err
		}
		k := reading(features, state)
		class, ok := classes[k]
		if !ok {
			class = len(classes)
			classes[k], sys.members = class, append(sys.members, nil)
			if s < len(sys.concrete.initial) {
				sys.abstract.initial = append(sys.abstract.initial, class)
			}
		}
		sys.classOf, sys.members[class] = append(sys.classOf, class), append(sys.members[class], s)
	}
	for _, members := range sys.members {
		edges := map[arc]bool{}
		for _, s := range members {
			for _, a := range sys.concrete.arcs[s] {
				edges[arc{action: a.action, to: sys.classOf[a.to]}] = true
			}
		}
		sys.abstract.arcs = append(sys.abstract.arcs, slices.SortedFunc(maps.Keys(edges), byAction))
	}
	return nil
}

// satisfies reports whether all members of a class satisfy a condition.
func (sys *system) satisfies(class int, condition *domain.Expr) bool {
	if sys.satisfied[condition] == nil {
		sys.satisfied[condition] = map[int]bool{}
	}
	holds, ok := sys.satisfied[condition][class]
	if !ok {
		holds = !slices.ContainsFunc(sys.members[class], func(s int) bool { return !condition.Holds(sys.states[s]) })
		sys.satisfied[condition][class] = holds
	}
	return holds
}

// meets reports whether some member of a class satisfies a condition.
func (sys *system) meets(class int, condition *domain.Expr) bool {
	return !condition.IsFalse() && slices.ContainsFunc(sys.members[class], func(s int) bool { return condition.Holds(sys.states[s]) })
}

func (sys *system) class(class int) reactive.Class {
	return reactive.Class{Member: sys.abstract.state(class), Size: big.NewInt(int64(len(sys.members[class])))}
}
