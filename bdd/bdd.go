package bdd

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// BDD is an immutable Boolean function. Compare with [BDD.Equal]. The zero value is no function:
// only IsZero may be called on it.
type BDD struct {
	_      [0]func() // == would compare handles, so it must not compile
	handle *handle
	ref    engine.Ref
}

// Literal is a variable with a value.
type Literal struct {
	Var   Var
	Value bool
}

// False returns the empty set.
func (m *Manager) False() BDD { return BDD{handle: m.permanent, ref: engine.False} }

// True returns the set of all assignments.
func (m *Manager) True() BDD { return BDD{handle: m.permanent, ref: engine.True} }

// Const returns True or False.
func (m *Manager) Const(value bool) BDD {
	if value {
		return m.True()
	}
	return m.False()
}

// Var returns the function that holds when v does.
func (m *Manager) Var(v Var) BDD { return m.Lit(v, true) }

// Lit returns the function that holds when v has the value.
func (m *Manager) Lit(v Var, value bool) BDD {
	return BDD{handle: m.permanent, ref: m.engine.Literal(engine.Var(v), value)}
}

// Cube returns the conjunction of the literals, which may come in any order.
func (m *Manager) Cube(literals ...Literal) BDD {
	op := engine.Op{Code: engine.Cube, Literals: make([]engine.Literal, len(literals))}
	for i, l := range literals {
		op.Literals[i] = engine.Literal{Var: engine.Var(l.Var), Value: l.Value}
	}
	result, _ := m.engine.Apply(op)
	return m.wrap(result)
}

// wrap returns a value for a fresh result, with the handle of an operand if one fits.
func (m *Manager) wrap(result engine.Ref, operands ...BDD) BDD {
	if result <= engine.True {
		return BDD{handle: m.permanent, ref: result}
	}
	for _, f := range operands {
		if f.ref|1 == result|1 {
			return BDD{handle: f.handle, ref: result}
		}
	}
	return BDD{handle: m.hold(result), ref: result}
}

// own returns the reference of f after checking that it is m's.
func (m *Manager) own(f BDD) engine.Ref {
	if f.Manager() != m {
		panic("bdd: functions of different managers")
	}
	return f.ref
}

// try applies a binary operation within a budget of new nodes, if that is positive.
func (f BDD) try(code engine.Code, g BDD, b *engine.Binding, budget int) (BDD, bool) {
	m := f.Manager()
	result, ok := m.engine.Apply(engine.Op{Code: code, F: f.ref, G: m.own(g), Binding: b, Budget: budget})
	return m.wrap(result, f, g), ok
}

func (f BDD) apply(code engine.Code, g BDD, b *engine.Binding) BDD {
	result, _ := f.try(code, g, b, 0)
	return result
}

// limited applies a binary operation unless it makes, or its result has, more than limit nodes.
func (f BDD) limited(code engine.Code, g BDD, limit int) (BDD, bool) {
	result, ok := f.try(code, g, nil, max(limit, 1))
	if !ok || result.Size() > limit {
		return BDD{}, false
	}
	return result, true
}

// Manager returns the manager that f belongs to.
func (f BDD) Manager() *Manager {
	if f.IsZero() {
		panic("bdd: use of a zero BDD value")
	}
	return f.handle.manager
}

// IsZero reports whether f is the zero value, which is no function at all.
func (f BDD) IsZero() bool { return f.handle == nil }

// IsFalse reports whether f has no model.
func (f BDD) IsFalse() bool { return f.Equal(f.Manager().False()) }

// IsTrue reports whether every assignment is a model of f.
func (f BDD) IsTrue() bool { return f.Equal(f.Manager().True()) }

// Equal reports in constant time whether f and g are the same function.
func (f BDD) Equal(g BDD) bool { return f.ref == f.Manager().own(g) }

// ID is a map key for a function. Keep the function beside it: an ID is reused once its function
// is unreachable.
type ID uint32

// ID returns a key that is equal for equal functions of one manager, and survives reordering.
func (f BDD) ID() ID { return ID(f.ref) }

// Not returns ¬f, in constant time on the native engine.
func (f BDD) Not() BDD { return f.apply(engine.Not, f, nil) }

// And returns f ∧ g.
func (f BDD) And(g BDD) BDD { return f.apply(engine.And, g, nil) }

// Or returns f ∨ g.
func (f BDD) Or(g BDD) BDD { return f.apply(engine.Or, g, nil) }

// Diff returns f ∧ ¬g.
func (f BDD) Diff(g BDD) BDD { return f.apply(engine.Diff, g, nil) }

// Xor returns f ≠ g.
func (f BDD) Xor(g BDD) BDD { return f.apply(engine.Xor, g, nil) }

// Iff returns f ↔ g.
func (f BDD) Iff(g BDD) BDD { return f.Xor(g).Not() }

// Implies returns f → g. To test whether that is valid, use SubsetOf.
func (f BDD) Implies(g BDD) BDD { return f.Diff(g).Not() }

// Ite returns the function that is then where f holds, and otherwise elsewhere.
func (f BDD) Ite(then, otherwise BDD) BDD {
	m := f.Manager()
	result, _ := m.engine.Apply(engine.Op{Code: engine.Ite, F: f.ref, G: m.own(then), H: m.own(otherwise)})
	return m.wrap(result, f, then, otherwise)
}

// AndLimit returns f ∧ g, or gives up if that takes more than limit nodes.
func (f BDD) AndLimit(g BDD, limit int) (BDD, bool) { return f.limited(engine.And, g, limit) }

// OrLimit returns f ∨ g, or gives up if that takes more than limit nodes.
func (f BDD) OrLimit(g BDD, limit int) (BDD, bool) { return f.limited(engine.Or, g, limit) }

// Intersects reports whether f and g share a model, without building their conjunction.
func (f BDD) Intersects(g BDD) bool { return f.apply(engine.Intersects, g, nil).IsTrue() }

// SubsetOf reports whether every model of f is one of g, without building anything.
func (f BDD) SubsetOf(g BDD) bool { return f.apply(engine.Subset, g, nil).IsTrue() }

// Restrict returns a function that agrees with f wherever care holds, mentions no variable that f
// does not, and is usually smaller (Coudert and Madre's operator).
func (f BDD) Restrict(care BDD) BDD { return f.apply(engine.Restrict, care, nil) }

// Cofactor returns f with the variables of a satisfiable cube fixed to their values there.
func (f BDD) Cofactor(cube BDD) BDD {
	m := f.Manager()
	for rest := m.own(cube); rest != engine.True; {
		var low, high engine.Ref
		if rest != engine.False {
			_, low, high = m.engine.Branch(rest)
		}
		if (low == engine.False) == (high == engine.False) {
			panic("bdd: Cofactor needs a satisfiable conjunction of literals")
		}
		rest = max(low, high)
	}
	return f.Restrict(cube)
}

// AndAll returns the conjunction of fs, combining neighbours in a balanced tree.
func (m *Manager) AndAll(fs ...BDD) BDD { return m.True().fold(engine.And, fs) }

// OrAll returns the disjunction of fs, combining neighbours in a balanced tree.
func (m *Manager) OrAll(fs ...BDD) BDD { return m.False().fold(engine.Or, fs) }

// fold combines fs by an operation whose unit is f.
func (f BDD) fold(code engine.Code, fs []BDD) BDD {
	if i := slices.IndexFunc(fs, f.Not().Equal); i >= 0 {
		return fs[i]
	}
	var tree func(fs []BDD) BDD
	tree = func(fs []BDD) BDD {
		switch len(fs) {
		case 0:
			return f
		case 1:
			return fs[0]
		}
		return tree(fs[:len(fs)/2]).apply(code, tree(fs[len(fs)/2:]), nil)
	}
	return tree(fs)
}
