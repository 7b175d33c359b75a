package pddl

import "github.com/holdfast-mc/holdfast/internal/source"

// A task is a resolved tree together with the things its names refer to.
type task struct {
	*tree
	objectNames []string
	sorts       []*sort
	relations   []*predicate // the predicates, without the functions
	slots       int          // the most that any action, axiom or goal uses
	hasCosts    bool
}

// An object is an index in task.objectNames.
type object = int32

// A term is an object, or the complement of the slot of a variable.
type term int32

func (t term) isVariable() bool { return t < 0 }
func (t term) slot() int        { return int(^t) }

type variable struct {
	slot int
	sort *sort
}

// A sort is a type, or a union of types written with either.
type sort struct {
	name    string
	supers  []*sort
	members []object // ascending, those of subsorts included
	mask    []uint64 // the members as a bit set
}

func (s *sort) has(o object) bool {
	return int(o>>6) < len(s.mask) && s.mask[o>>6]>>(o&63)&1 != 0
}

// admit makes o a member of s and of every sort above it.
func (s *sort) admit(o object) {
	for pending := []*sort{s}; len(pending) > 0; {
		s, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if s.has(o) {
			continue
		}
		for int(o>>6) >= len(s.mask) {
			s.mask = append(s.mask, 0)
		}
		s.mask[o>>6] |= 1 << (o & 63)
		s.members = append(s.members, o)
		pending = append(pending, s.supers...)
	}
}

// A predicate also stands for a cost function, whose atoms have values.
type predicate struct {
	name     string
	at       source.Span
	sorts    []*sort
	declared bool

	read, given bool // it occurs in a condition or a cost; in :init
	changed     bool // it occurs in an effect, or is uncertain at the start
	axioms      []*axiom

	table                  // its reachable atoms
	atoms     []groundAtom // by row
	undeleted int          // initial atoms that no action is known to delete
}

func (p *predicate) isDerived() bool { return len(p.axioms) > 0 }

// isStatic reports whether the atoms of p that :init lists are the true ones in every state.
func (p *predicate) isStatic() bool { return !p.changed && !p.isDerived() }
