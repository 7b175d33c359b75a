package bdd

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// Var is a Boolean variable. A manager numbers its variables from 0 as they are made; the number
// says nothing of the variable's place in the order.
type Var int32

// NumVars returns the number of variables.
func (m *Manager) NumVars() int { return len(m.order.VarAt) }

// NewVar adds a variable at the bottom of the order.
func (m *Manager) NewVar() Var { return m.NewVars(1)[0] }

// NewVars adds n variables at the bottom of the order.
func (m *Manager) NewVars(n int) []Var { return m.NewVarsAt(slices.Repeat([]int{m.NumVars()}, n)...) }

// NewVarsAt adds one variable for each level, just above the variable that is at that level before
// the call; level NumVars is the bottom. Variables for equal levels follow the order of the
// arguments, and one that lands inside a group joins it. Except at the bottom, a call takes time
// linear in the nodes held, so add many variables at once.
func (m *Manager) NewVarsAt(levels ...int) []Var {
	byLevel := make([]int, len(levels))
	for i, level := range levels {
		if level < 0 || level > m.NumVars() {
			panic("bdd: level out of range")
		}
		byLevel[i] = i
	}
	slices.SortStableFunc(byLevel, func(a, b int) int { return cmp.Compare(levels[a], levels[b]) })
	vars := make([]Var, len(levels))
	for rank, i := range byLevel {
		vars[i] = Var(m.NumVars() + rank)
	}
	m.engine.AddVars(slices.Sorted(slices.Values(levels)))
	return vars
}

// Level returns the present place of v in the order, 0 at the root.
func (m *Manager) Level(v Var) int { return int(m.order.LevelOf[v]) }

// Order returns the variables from the root down.
func (m *Manager) Order() []Var { return convert[Var](m.order.VarAt) }

// Group makes reordering move the variables as one block and keep their order. They must be
// adjacent now. Groups that overlap become one.
func (m *Manager) Group(vars ...Var) {
	if len(vars) == 0 {
		return
	}
	sorted := m.byLevel(m.Set(vars...))
	top := m.Level(sorted[0])
	if m.Level(sorted[len(sorted)-1])-top >= len(sorted) {
		panic("bdd: the variables of a group must be adjacent")
	}
	m.engine.Group(top, len(sorted))
}

// Reorder sifts the groups and the variables outside groups to make the live functions smaller.
// It does nothing while an iteration over a function is under way.
func (m *Manager) Reorder() {
	if m.traversals == 0 {
		m.engine.Reorder()
	}
}

// SetAutoReorder switches automatic reordering, and returns the previous setting.
func (m *Manager) SetAutoReorder(on bool) (was bool) {
	was, m.autoReorder = m.autoReorder, on
	m.engine.SetAutoReorder(on && m.traversals == 0)
	return was
}

// holdOrder suspends reordering until the returned function is called.
func (m *Manager) holdOrder() (resume func()) {
	m.traversals++
	m.SetAutoReorder(m.autoReorder)
	return func() {
		m.traversals--
		m.SetAutoReorder(m.autoReorder)
	}
}

// byLevel returns the variables of a set from the root down.
func (m *Manager) byLevel(s VarSet) []Var {
	vars := s.Vars()
	slices.SortFunc(vars, func(a, b Var) int { return m.Level(a) - m.Level(b) })
	return vars
}

func convert[To, From Var | engine.Var](vars []From) []To {
	converted := make([]To, len(vars))
	for i, v := range vars {
		converted[i] = To(v)
	}
	return converted
}
