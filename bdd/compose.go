package bdd

import (
	"runtime"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/bdd/internal/kernel"
)

// Substitution is a simultaneous substitution of functions for variables. The zero value changes nothing.
// Results are cached for each, so use one again where you can.
type Substitution struct {
	bound
	functions []BDD
	refs      []engine.Ref
}

// Substitution returns that of functions[i] for vars[i]. No variable may be repeated.
func (m *Manager) Substitution(vars []Var, functions []BDD) Substitution {
	if len(vars) != len(functions) || repeats(vars) {
		panic("bdd: a substitution needs a function for each variable, and no repeats")
	}
	s := Substitution{functions: slices.Clone(functions)}
	for _, f := range functions {
		s.refs = append(s.refs, m.own(f))
	}
	s.bound = m.bind(nil, convert[engine.Var](vars), nil)
	s.binding = &engine.Binding{ID: m.newBindingID(), From: s.binding.From}
	return s
}

// Compose applies s to f. If s gives the next value of each variable of a state, the result is the preimage of f.
func (f BDD) Compose(s Substitution) BDD {
	m, b := f.Manager(), s.on(f)
	if len(s.functions) == 0 {
		return f
	}
	if native, ok := m.engine.(*kernel.Kernel); ok {
		defer runtime.KeepAlive(s.functions)
		return m.wrap(native.Compose(m.own(f), b, s.refs), f)
	}
	substitutes := make(map[Var]BDD)
	for i, v := range b.From {
		substitutes[Var(v)] = s.functions[i]
	}
	nodes, roots := m.Nodes(f)
	composed := []BDD{m.False(), m.True()}
	for _, n := range nodes[len(composed):] {
		g, ok := substitutes[n.Var]
		if !ok {
			g = m.Var(n.Var)
		}
		composed = append(composed, g.Ite(composed[n.High], composed[n.Low]))
	}
	return composed[roots[0]]
}
