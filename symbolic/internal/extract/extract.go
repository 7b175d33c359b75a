// Package extract makes a policy of a winning strategy that is held as BDDs. It chooses
// one move in each state, and offers the result to package learn. It enumerates no states.
package extract

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/learn"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// FromMoves returns a policy that offers exactly some moves in the states that matter. A state may have several.
func FromMoves(ctx context.Context, s *relation.System, matters bdd.BDD, moves relation.Moves, header rules.Header, form rules.Form) (*rules.Policy, error) {
	t := &table{System: s, matters: matters, moves: moves}
	err := s.Run(ctx, func() error {
		t.several = !s.First(moves).Equal(moves)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return learn.Policy(ctx, t, s.Problem, header, form)
}

// A table is a [learn.Table] of BDDs.
type table struct {
	*relation.System
	matters bdd.BDD
	moves   relation.Moves
	several bool

	features []learn.Feature
}

func (t *table) Features() []learn.Feature {
	if t.features == nil {
		for _, f := range t.Fields() {
			if f.Var == nil || !f.Var.IsInput() {
				t.features = append(t.features, learn.Feature{Var: f.Var, Atoms: f.Atoms})
			}
		}
	}
	return t.features
}

func (t *table) bits(f *learn.Feature) []bdd.Var {
	if f.Var != nil {
		return t.FieldOf(f.Var).Now
	}
	return t.FieldOf(f.Atoms[len(f.Atoms)-1]).Now
}

func (t *table) Matters() bdd.BDD { return t.matters }

func (t *table) HasSeveral() bool { return t.several }

func (t *table) Only(state domain.State) bdd.BDD { return t.State(state) }

func (t *table) Where(among bdd.BDD, condition *domain.Expr) bdd.BDD {
	return among.And(t.Compile(condition))
}

func (t *table) Assuming(states bdd.BDD, readings []learn.Reading) bdd.BDD {
	var literals []bdd.Literal
	for _, r := range readings {
		literals = encode.Spell(literals, t.bits(r.Feature), r.Code)
	}
	return states.Cofactor(t.Manager.Cube(literals...))
}

func (t *table) Codes(states bdd.BDD, f *learn.Feature) (codes []uint64) {
	bits := t.Manager.Set(t.bits(f)...)
	for assignment := range states.Exists(t.StateBits.Diff(bits)).Assignments(bits) {
		codes = append(codes, encode.Read(assignment, t.bits(f)))
	}
	slices.Sort(codes)
	return codes
}

func (t *table) Actions() (actions []int) {
	for _, a := range t.moves {
		actions = append(actions, a.Action)
	}
	return actions
}

func (t *table) of(action int) bdd.BDD {
	moves, _ := t.moves.Of(action)
	return moves
}

func (t *table) Served(action int) bdd.BDD { return t.of(action).Exists(t.InputBits) }

func (t *table) included(c rules.Choice) bdd.BDD {
	return t.Compile(c.Condition(t.Problem.Inputs)).And(t.ValidInputs())
}

func (t *table) Example(among bdd.BDD, action int, except []rules.Choice) (domain.State, []domain.Value, bool) {
	moves := t.of(action).And(among)
	for _, c := range except {
		moves = moves.Diff(t.included(c))
	}
	assignment, ok := moves.Pick()
	if !ok {
		return nil, nil, false
	}
	return t.DecodeState(assignment), t.DecodeInputs(assignment), true
}

func (t *table) Offering(among bdd.BDD, c rules.Choice) bdd.BDD {
	return among.Diff(t.included(c).AndExists(t.of(c.Action).Not(), t.InputBits))
}

func (t *table) Alike(among bdd.BDD, state domain.State) bdd.BDD {
	only := t.State(state)
	for _, a := range t.moves {
		among = among.Diff(a.Set.Xor(a.Set.Cofactor(only)).Exists(t.InputBits))
	}
	return among
}
