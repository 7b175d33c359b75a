package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// A set holds states or arcs, by their numbers. Once made it is not changed.
type set []bool

func (w *watch) setOf(n int, holds func(int) bool) set {
	w.tick()
	return must(space.Mark(w.ctx, n, holds))
}

func (a set) mapped(holds func(int) bool) set {
	b := make(set, len(a))
	for i := range b {
		b[i] = holds(i)
	}
	return b
}

func (a set) Not() set         { return a.mapped(func(i int) bool { return !a[i] }) }
func (a set) And(b set) set    { return a.mapped(func(i int) bool { return a[i] && b[i] }) }
func (a set) Or(b set) set     { return a.mapped(func(i int) bool { return a[i] || b[i] }) }
func (a set) Equal(b set) bool { return slices.Equal(a, b) }
func (a set) IsFalse() bool    { return !slices.Contains(a, true) }

// among returns those of the states that are in a.
func (a set) among(states []space.ID) []space.ID {
	var members []space.ID
	for _, s := range states {
		if a[s] {
			members = append(members, s)
		}
	}
	return members
}

func (a set) members() []space.ID {
	var members []space.ID
	for s, in := range a {
		if in {
			members = append(members, space.ID(s))
		}
	}
	return members
}
