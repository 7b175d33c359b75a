package bdd

import (
	"encoding/binary"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// VarSet is an immutable set of variables. The zero value is the empty set. Equal sets share
// cached results, and a manager keeps a few bytes for each distinct set that it has made.
type VarSet struct{ bound }

// bound is an interned binding with its manager.
type bound struct {
	manager *Manager
	binding *engine.Binding
}

// bind interns a binding, so that equal ones have one ID.
func (m *Manager) bind(quantified, from, to []engine.Var) bound {
	var key []byte
	for _, vars := range [][]engine.Var{quantified, from, to} {
		key = binary.AppendUvarint(key, uint64(len(vars)))
		for _, v := range vars {
			if v < 0 || int(v) >= m.NumVars() {
				panic("bdd: unknown variable")
			}
			key = binary.AppendUvarint(key, uint64(v))
		}
	}
	b := m.bindings[string(key)]
	if b == nil {
		b = &engine.Binding{ID: m.newBindingID(), Quantified: quantified, From: from, To: to}
		m.bindings[string(key)] = b
	}
	return bound{m, b}
}

// on returns the binding for use on f.
func (b bound) on(f BDD) *engine.Binding {
	if b.binding == nil {
		return f.Manager().bind(nil, nil, nil).binding
	}
	if b.manager != f.Manager() {
		panic("bdd: variables of a different manager")
	}
	return b.binding
}

// Set returns the set of the given variables, which may repeat.
func (m *Manager) Set(vars ...Var) VarSet { return m.set(convert[engine.Var](vars)) }

func (m *Manager) set(vars []engine.Var) VarSet {
	if len(vars) == 0 {
		return VarSet{}
	}
	slices.Sort(vars)
	return VarSet{m.bind(slices.Compact(vars), nil, nil)}
}

func (s VarSet) members() []engine.Var {
	if s.binding == nil {
		return nil
	}
	return s.binding.Quantified
}

// Len returns the number of variables in s.
func (s VarSet) Len() int { return len(s.members()) }

// Vars returns a fresh slice of the variables in ascending number.
func (s VarSet) Vars() []Var { return convert[Var](s.members()) }

// Contains reports whether v is in s.
func (s VarSet) Contains(v Var) bool {
	_, found := slices.BinarySearch(s.members(), engine.Var(v))
	return found
}

// Union returns the variables in s or t.
func (s VarSet) Union(t VarSet) VarSet {
	if s.Len() == 0 {
		return t
	}
	return s.manager.set(slices.Concat(s.members(), t.members()))
}

// Intersect returns the variables in both s and t.
func (s VarSet) Intersect(t VarSet) VarSet { return s.filter(t, true) }

// Diff returns the variables in s and not in t.
func (s VarSet) Diff(t VarSet) VarSet { return s.filter(t, false) }

func (s VarSet) filter(t VarSet, inside bool) VarSet {
	return s.manager.set(slices.DeleteFunc(slices.Clone(s.members()), func(v engine.Var) bool {
		return t.Contains(Var(v)) != inside
	}))
}

func (m *Manager) newBindingID() uint32 {
	m.bindingIDs++
	return m.bindingIDs - 1
}
