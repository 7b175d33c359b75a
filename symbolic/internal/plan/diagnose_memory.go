package plan

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// An intention may relate any stages, but a set of states speaks of one. So what
// a later stage needs of an earlier one is carried along in extra variables: not
// whole states, only the values of the largest subformulas that are settled by
// then. "Some p@t" thus takes two bits in all, and x@0 = x@50 one copy of x.

// A duty is what the intention does at one stage.
type duty struct {
	// gate holds the conjuncts that fall due, and gives the stored registers their values.
	gate []*domain.Expr

	stored, released, live []*domain.Var // the last are those in use after this stage
}

// A note is a value to carry from the stage that settles it until the last that reads it.
type note struct {
	placeholder *domain.Var
	value       *domain.Expr
	shape       shape
	until       int
	register    *domain.Var
}

// Notes of one shape share registers, which lie beside a fluent that their values depend on.
type shape struct {
	beside *domain.Var
	typ    domain.Type
	isCopy bool
}

type reading struct {
	e     *domain.Expr
	stage int
}

type scheduler struct {
	stamps  []backend.Stamp
	scratch domain.Domain // declares the placeholders and the registers
	latest  map[*domain.Expr]backend.Stamp
	read    map[reading]*domain.Expr
	notes   map[*domain.Expr]*note
	taken   [][]*note // by stage
}

// schedule returns the duty of each stage, and the registers they use.
func schedule(b *backend.Background) ([]duty, []encode.Extra) {
	duties := make([]duty, len(b.Plan)+1)
	s := &scheduler{
		stamps: b.Timeline.Stamps, taken: make([][]*note, len(duties)),
		latest: make(map[*domain.Expr]backend.Stamp), read: make(map[reading]*domain.Expr), notes: make(map[*domain.Expr]*note),
	}
	for _, conjunct := range b.Intention.Conjuncts() {
		t := s.last(conjunct).Stage
		duties[t].gate = append(duties[t].gate, s.at(conjunct, t))
	}
	return duties, s.allocate(duties)
}

// last returns a stamp of the highest stage in e, or the zero stamp if e is constant.
func (s *scheduler) last(e *domain.Expr) backend.Stamp {
	if e.Var() != nil {
		return s.stamps[e.Var().Index()]
	}
	stamp, ok := s.latest[e]
	if !ok {
		for _, arg := range e.Args() {
			if other := s.last(arg); other.Fluent != nil && other.Stage >= stamp.Stage {
				stamp = other
			}
		}
		s.latest[e] = stamp
	}
	return stamp
}

// at returns e, which mentions no later stage, over the fluents and the notes of a stage.
func (s *scheduler) at(e *domain.Expr, stage int) *domain.Expr {
	switch last := s.last(e); {
	case last.Fluent == nil:
		return e
	case last.Stage < stage && (e.Var() != nil || e.Type().Kind != domain.Enum): // the values of a computed Enum are not listed
		n := s.note(e, last)
		n.until = max(n.until, stage)
		return n.placeholder.Expr()
	case e.Var() != nil:
		return last.Fluent.Expr()
	}
	if s.read[reading{e, stage}] == nil {
		s.read[reading{e, stage}] = s.operation(e, stage)
	}
	return s.read[reading{e, stage}]
}

func (s *scheduler) operation(e *domain.Expr, stage int) *domain.Expr {
	arg := func(i int) *domain.Expr { return s.at(e.Args()[i], stage) }
	switch e.Op() {
	case domain.OpAnd:
		return s.junction(domain.And, e.Args(), stage)
	case domain.OpOr:
		return s.junction(domain.Or, e.Args(), stage)
	case domain.OpNot:
		return domain.Not(arg(0))
	case domain.OpIte:
		return domain.Ite(arg(0), arg(1), arg(2))
	case domain.OpCast:
		return domain.Cast(arg(0), e.Type())
	}
	return domain.Binary(e.Op(), arg(0), arg(1))
}

// junction joins the operands that are settled before a stage into one note.
func (s *scheduler) junction(join func(...*domain.Expr) *domain.Expr, args []*domain.Expr, stage int) *domain.Expr {
	var earlier, now []*domain.Expr
	for _, arg := range args {
		if s.last(arg).Stage < stage {
			earlier = append(earlier, arg)
		} else {
			now = append(now, s.at(arg, stage))
		}
	}
	return join(append(now, s.at(join(earlier...), stage))...)
}

func (s *scheduler) note(e *domain.Expr, last backend.Stamp) *note {
	if s.notes[e] == nil {
		like := domain.Var{Type: e.Type()}
		if e.Var() != nil {
			like = *last.Fluent
		}
		n := &note{placeholder: s.scratch.AddFluent(like), value: s.at(e, last.Stage), shape: shape{last.Fluent, e.Type(), e.Var() != nil}}
		s.notes[e], s.taken[last.Stage] = n, append(s.taken[last.Stage], n)
	}
	return s.notes[e]
}

// allocate gives each note a register that is free for as long as it lasts, and completes the duties.
func (s *scheduler) allocate(duties []duty) (extras []encode.Extra) {
	free, registers := make(map[shape][]*domain.Var), make(map[*domain.Var]*domain.Var)
	place := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if register := registers[leaf.Var()]; register != nil {
			return register.Expr()
		}
		return leaf
	})
	var live []*note
	for t := range duties {
		d := &duties[t]
		for _, n := range s.taken[t] {
			if spare := free[n.shape]; len(spare) > 0 {
				n.register, free[n.shape] = spare[0], spare[1:]
			} else {
				n.register = n.placeholder
				extras = append(extras, encode.Extra{Var: n.register, Beside: n.shape.beside, Frozen: true})
			}
			registers[n.placeholder], d.stored = n.register, append(d.stored, n.register)
			d.gate = append(d.gate, domain.Eq(n.placeholder.Expr(), n.value))
		}
		for i, e := range d.gate {
			d.gate[i] = place(e)
		}
		live = slices.DeleteFunc(append(live, s.taken[t]...), func(n *note) bool {
			if n.until > t {
				d.live = append(d.live, n.register)
				return false
			}
			d.released, free[n.shape] = append(d.released, n.register), append(free[n.shape], n.register)
			return true
		})
	}
	return extras
}
