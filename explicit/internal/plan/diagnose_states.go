package plan

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A state is interned, so equal ones are one pointer.
type state struct {
	id     space.ID
	values domain.State
}

// A path gives a state for each stage from 0.
type path []*state

func (p path) key() string {
	var key []byte
	for _, s := range p {
		var code uint64
		if s != nil {
			code = uint64(s.id) + 1
		}
		key = binary.AppendUvarint(key, code)
	}
	return string(key)
}

// A stateSet keeps the order in which its states were added.
type stateSet struct {
	list []*state
	has  map[*state]bool
}

func (set *stateSet) add(s *state) {
	if set.has == nil {
		set.has = make(map[*state]bool)
	}
	if !set.has[s] {
		set.has[s], set.list = true, append(set.list, s)
	}
}

func (set *stateSet) collect(s *state) (more bool, err error) {
	set.add(s)
	return true, nil
}

type origin struct {
	stage int
	state *state
}

type arc struct {
	label space.Label
	to    *state
}

// A diagram is the part of the transition diagram that a plan passes, as far as it was asked for.
type diagram struct {
	system   *space.System // it has an action for each way to take a step
	ways     [][]int       // those actions, for each of [backend.Background.Steps]
	original []int         // by those actions, the action of the problem

	table  *space.Table
	states []*state
	arcs   map[origin][]arc
}

func newDiagram(b *backend.Background) diagram {
	d := diagram{ways: make([][]int, len(b.Plan)+1), arcs: make(map[origin][]arc)}
	steps := b.Problem.Clone()
	steps.Actions = nil
	for t, step := range b.Steps() {
		for _, i := range step.Actions {
			a := b.Problem.Actions[i]
			a.Pre = domain.And(step.Condition(&steps.Domain), a.Condition())
			d.ways[t], d.original = append(d.ways[t], len(steps.Actions)), append(d.original, i)
			steps.Actions = append(steps.Actions, a)
		}
	}
	d.system = space.NewSystem(&steps.Domain)
	return d
}

func (d *diagram) intern(ctx context.Context, packed space.Packed) (*state, error) {
	if d.table == nil {
		d.table = space.NewTable(len(packed))
	}
	id, added, err := d.table.Add(ctx, packed)
	if err != nil {
		return nil, err
	}
	if added {
		d.states = append(d.states, &state{id, d.system.Unpack(packed)})
	}
	return d.states[id], nil
}

// eachState visits the legal states that satisfy a condition.
func (d *diagram) eachState(ctx context.Context, condition *domain.Expr, visit func(*state) (more bool, err error)) (err error) {
	stopped := d.system.EachState(ctx, condition, func(packed space.Packed) (more bool) {
		var s *state
		if s, err = d.intern(ctx, packed); err == nil {
			more, err = visit(s)
		}
		return more && err == nil
	})
	return cmp.Or(stopped, err)
}

// successors returns an arc to each state that the step at a stage may lead to from s.
// The exogenous step has one for each action that leads there, since each is an event of its own.
func (d *diagram) successors(ctx context.Context, stage int, s *state) (arcs []arc, err error) {
	if arcs, ok := d.arcs[origin{stage, s}]; ok {
		return arcs, nil
	}
	var reached stateSet
	for _, way := range d.ways[stage] {
		if stage == d.exogenous() {
			reached = stateSet{}
		}
		stopped := d.system.EachSuccessor(ctx, d.system.Pack(s.values), way, func(label space.Label, packed space.Packed) {
			to, full := d.intern(ctx, packed)
			if err = cmp.Or(err, full); err == nil && !reached.has[to] {
				reached.add(to)
				arcs = append(arcs, arc{label, to})
			}
		})
		if err = cmp.Or(stopped, err); err != nil {
			return nil, err
		}
	}
	d.arcs[origin{stage, s}] = arcs
	return arcs, nil
}

// exogenousArcs is successors for the moves of the environment.
func (d *diagram) exogenousArcs(ctx context.Context, s *state) ([]arc, error) {
	return d.successors(ctx, d.exogenous(), s)
}

// exogenous returns the place of the exogenous step, after those of the plan.
func (d *diagram) exogenous() int { return len(d.ways) - 1 }

// move returns the move of the problem that the label of an arc stands for.
func (d *diagram) move(label space.Label) *domain.Move {
	move := d.system.Move(label)
	move.Action = d.original[move.Action]
	return &move
}

// trace returns a path whose arcs are known as a trace.
func (d *diagram) trace(p path) *domain.Trace {
	steps := make([]domain.Step, len(p))
	for t, s := range p {
		steps[t].State = s.values
		if t+1 < len(p) {
			arcs := d.arcs[origin{t, s}]
			steps[t].Move = d.move(arcs[slices.IndexFunc(arcs, func(a arc) bool { return a.to == p[t+1] })].label)
		}
	}
	return &domain.Trace{Steps: steps}
}
