package bdd

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// Exists returns ∃vars. f.
func (f BDD) Exists(vars VarSet) BDD { return f.AndExists(f.Manager().True(), vars) }

// ForAll returns ∀vars. f.
func (f BDD) ForAll(vars VarSet) BDD { return f.Not().Exists(vars).Not() }

// AndExists returns ∃vars. f ∧ g without building the conjunction.
func (f BDD) AndExists(g BDD, vars VarSet) BDD { return f.apply(engine.AndExists, g, vars.on(f)) }

// Renaming is a simultaneous substitution of variables for variables. The zero value changes nothing.
type Renaming struct{ bound }

// Renaming returns the substitution of to[i] for from[i]. Neither list may repeat a variable.
func (m *Manager) Renaming(from, to []Var) Renaming {
	if len(from) != len(to) || repeats(from) || repeats(to) {
		panic("bdd: a renaming needs two lists of equal length without repeats")
	}
	return Renaming{m.bind(nil, convert[engine.Var](from), convert[engine.Var](to))}
}

// Rename applies r to f. It takes linear time if r preserves the order of the variables of f.
func (f BDD) Rename(r Renaming) BDD { return f.apply(engine.Rename, f, r.on(f)) }

// Frame says which variables a transition relation may change, and which inputs it hides.
// The zero value changes and hides nothing.
type Frame struct{ bound }

// Frame returns the frame in which current[i] takes the value of next[i] and the inputs are
// quantified. Every other variable keeps its value, with no need to say so in the relation; that
// is also the way to keep an input. No variable may be given twice.
//
// Images take one pass if each next[i] lies directly below current[i], and two otherwise, so
// [Manager.Group] the pairs when reordering is on.
func (m *Manager) Frame(current, next []Var, inputs VarSet) Frame {
	if len(current) != len(next) || repeats(slices.Concat(current, next, inputs.Vars())) {
		panic("bdd: a frame needs as many next as current variables, all distinct from each other and the inputs")
	}
	return Frame{m.bind(inputs.members(), convert[engine.Var](current), convert[engine.Var](next))}
}

// Image returns the successors of the states f: (∃current, inputs. f ∧ relation)[next := current].
func (f BDD) Image(relation BDD, frame Frame) BDD {
	return f.apply(engine.Image, relation, frame.on(f))
}

// Preimage returns the predecessors of the states f: ∃next, inputs. f[current := next] ∧ relation.
func (f BDD) Preimage(relation BDD, frame Frame) BDD {
	return f.apply(engine.Preimage, relation, frame.on(f))
}

func repeats(vars []Var) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(vars)))) < len(vars)
}
