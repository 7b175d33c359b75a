package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Piece is some of the transitions of an action: those that satisfy all its conjuncts, over
// states, inputs and the next values of the bits that it changes. They keep the inputs
// valid, and lead from legal states to legal ones. They say nothing of the other bits.
type Piece struct {
	Changes   []bdd.Var // ascending
	Conjuncts []bdd.BDD
	// Choice numbers a set of moves. The pieces of one choice may be outcomes of the same move, and no others.
	Choice int
	// Scope covers the moves that have a successor.
	Scope bdd.BDD
	// Deterministic says that each move of the choice has at most one successor.
	Deterministic bool
}

// Pieces returns those of the action with an index, by ascending choice. Most actions are one piece.
func (c *Compiler) Pieces(action int) (pieces []Piece) {
	choices, ok := c.s.pieces[action]
	if !ok {
		choices = [][]domain.Action{c.s.Problem.Actions[action : action+1]}
	}
	for choice, cut := range choices {
		scope := c.Compile(cut[0].Condition())
		for i := 0; i < len(cut) && !scope.IsFalse(); i++ {
			changed := c.s.fieldsOf(cut[i].Changed())
			conjuncts := []bdd.BDD{scope}
			for _, f := range c.s.inputs {
				conjuncts = append(conjuncts, c.s.atMost(f.Now, f.LastCode()))
			}
			legal := c.s.legality.Get(func() legality { return c.s.newLegality(c) })
			conjuncts = slices.Concat(conjuncts, c.behaviour(&cut[i], changed), legal.after(changed))
			changes, _ := bitsOf(changed)
			slices.Sort(changes)
			pieces = append(pieces, Piece{changes, slices.DeleteFunc(conjuncts, bdd.BDD.IsTrue), choice, scope, len(cut) == 1 && isDeterministic(&cut[i])})
		}
	}
	return pieces
}

// isDeterministic reports whether it is plain that a move of a has at most one outcome.
func isDeterministic(a *domain.Action) bool {
	deterministic := true
	if len(a.Changes) > 0 {
		functions, _ := backend.NextValues(a)
		deterministic = !slices.ContainsFunc(a.Changes, func(v *domain.Var) bool { return functions[v] == nil })
	}
	a.Effect.Walk(func(e *domain.Effect) {
		deterministic = deterministic && (e.Kind != domain.EffectOneOf || len(e.Parts) == 1)
	})
	return deterministic
}

// behaviour returns the effect or the constraints of an action as conjuncts.
func (c *Compiler) behaviour(a *domain.Action, changed []*Field) []bdd.BDD {
	if a.Effect != nil {
		return c.outcomes(c.flatten(nil, a.Effect, c.s.Manager.True()), changed)
	}
	var conjuncts []bdd.BDD
	for _, e := range domain.And(a.Constraints...).Conjuncts() {
		conjuncts = append(conjuncts, c.Compile(e))
	}
	return c.s.framed(conjuncts, changed)
}

// A legality holds the conjuncts of the domain's Legal, so that a move has to
// restore only those that it may break.
type legality struct {
	s         *Encoding
	conjuncts []bdd.BDD
	readers   map[*Field][]int // the conjuncts that mention a field
}

// after returns the conjuncts under which a change to some fields of a legal state leaves it legal.
func (l legality) after(changed []*Field) []bdd.BDD {
	var conjuncts []bdd.BDD
	var touched []int
	for _, f := range changed {
		conjuncts = append(conjuncts, f.staysValid.Get(func() bdd.BDD { return l.s.atMost(f.Next, f.LastCode()) }))
		touched = append(touched, l.readers[f]...)
	}
	if len(touched) == 0 {
		return conjuncts
	}
	slices.Sort(touched)
	prime := l.s.Manager.Renaming(bitsOf(changed))
	for _, i := range slices.Compact(touched) {
		conjuncts = append(conjuncts, l.conjuncts[i].Rename(prime))
	}
	return conjuncts
}

// framed rewrites constraints for a step that changes only some fields: the next
// value of any other is its current one.
func (s *Encoding) framed(constraints []bdd.BDD, changed []*Field) []bdd.BDD {
	if len(constraints) == 0 {
		return nil
	}
	now, next := bitsOf(without(s.changeable(), changed))
	if len(now) == 0 {
		return slices.Clone(constraints)
	}
	keep := s.Manager.Renaming(next, now)
	rewritten := make([]bdd.BDD, len(constraints))
	for i, f := range constraints {
		rewritten[i] = f.Rename(keep)
	}
	return rewritten
}

func (s *Encoding) newLegality(c *Compiler) legality {
	l := legality{s: s, readers: make(map[*Field][]int)}
	for i, e := range s.Problem.LegalStates().Conjuncts() {
		l.conjuncts = append(l.conjuncts, c.Compile(e))
		for _, leaf := range domain.Leaves(e) {
			f := s.FieldOf(leaf.Var())
			l.readers[f] = append(l.readers[f], i)
		}
	}
	return l
}
