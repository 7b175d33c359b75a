package space

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An effect is a compiled conjunction of effects.
type effect struct {
	assignments []assignment
	guarded     []guarded
	choices     [][]*effect

	// cases holds the guarded effects that test the fluent subject, by its code.
	subject *field
	cases   map[uint64]*effect
}

type assignment struct {
	fluent int
	value  *node

	// idle says that the assignment can be ignored when it changes nothing, because
	// it would override no other.
	idle bool
}

type guarded struct {
	guard *node
	*effect
}

type effectCompiler struct {
	*searcher
	assigned map[*domain.Var]int // how often
}

func (s *searcher) compileEffect(e *domain.Effect) *effect {
	c := effectCompiler{s, make(map[*domain.Var]int)}
	e.Walk(func(part *domain.Effect) { c.assigned[part.Fluent]++ })
	return c.conjunction(e)
}

func (c effectCompiler) conjunction(parts ...*domain.Effect) *effect {
	into := &effect{}
	c.add(into, parts)
	return into
}

func (c effectCompiler) add(into *effect, parts []*domain.Effect) {
	for _, e := range parts {
		switch e.Kind {
		case domain.EffectAll:
			c.add(into, e.Parts)
		case domain.EffectAssign:
			idle := c.assigned[e.Fluent] == 1 || e.Expr.IsFalse()
			into.assignments = append(into.assignments, assignment{e.Fluent.Index(), c.compile(e.Expr), idle})
		case domain.EffectWhen:
			c.addGuarded(into, e)
		case domain.EffectOneOf:
			outcomes := make([]*effect, len(e.Parts))
			for i, part := range e.Parts {
				outcomes[i] = c.conjunction(part)
			}
			into.choices = append(into.choices, outcomes)
		}
	}
}

func (c effectCompiler) addGuarded(into *effect, e *domain.Effect) {
	f, code, ok := c.literal(e.Expr)
	if ok && into.subject == nil && f.last >= tuning.FewCases {
		into.subject, into.cases = f, make(map[uint64]*effect)
	}
	if !ok || f != into.subject {
		into.guarded = append(into.guarded, guarded{c.compile(e.Expr), c.conjunction(e.Parts...)})
		return
	}
	if into.cases[code] == nil {
		into.cases[code] = &effect{}
	}
	c.add(into.cases[code], e.Parts)
}

// A write is a cell in a list of assignments. Outcomes share the tails of their lists.
type write struct {
	fluent, previous int32
	value            domain.Value
}

// An applier computes the outcomes of effects.
type applier struct {
	*searcher
	writes   []write
	outcomes []int32 // a stack of lists, each given by its last write

	// greatest holds the value that wins for each fluent whose mark is current.
	greatest []domain.Value
	marks    []uint64
	mark     uint64
	written  []int32
}

// apply leaves the outcomes of e in a.outcomes. The box must settle every expression of e.
func (a *applier) apply(ctx context.Context, e *effect) error {
	a.writes, a.outcomes = a.writes[:0], append(a.outcomes[:0], none)
	return a.extend(ctx, e, 0)
}

func (a *applier) settled(n *node) domain.Value {
	if n.open {
		return a.bounds(n).lo
	}
	return a.value(n)
}

// extend applies e to each of the outcomes on the stack from base up.
func (a *applier) extend(ctx context.Context, e *effect, base int) error {
	for _, as := range e.assignments {
		value := a.settled(as.value)
		if as.idle && a.fields[as.fluent].get(a.state) == value {
			continue
		}
		for i := base; i < len(a.outcomes); i++ {
			a.writes = append(a.writes, write{int32(as.fluent), a.outcomes[i], value})
			a.outcomes[i] = int32(len(a.writes) - 1)
		}
	}
	for _, g := range e.guarded {
		if a.settled(g.guard) == 0 {
			continue
		}
		if err := a.extend(ctx, g.effect, base); err != nil {
			return err
		}
	}
	for _, choice := range e.choices {
		if err := a.branch(ctx, choice, base); err != nil {
			return err
		}
	}
	if e.subject != nil {
		if chosen := e.cases[e.subject.code(a.state)]; chosen != nil {
			return a.extend(ctx, chosen, base)
		}
	}
	return nil
}

func (a *applier) branch(ctx context.Context, choice []*effect, base int) error {
	end := len(a.outcomes)
	for _, e := range choice {
		top := len(a.outcomes)
		a.outcomes = append(a.outcomes, a.outcomes[base:end]...)
		if err := a.extend(ctx, e, top); err != nil {
			return err
		}
	}
	a.outcomes = append(a.outcomes[:base], a.outcomes[end:]...)
	if len(a.outcomes)-base > tuning.FewOutcomes {
		return a.merge(ctx, base)
	}
	return nil
}

// merge keeps one of each set of equal outcomes, so that choices that make no
// difference do not multiply.
func (a *applier) merge(ctx context.Context, base int) error {
	if len(a.writes) > MaxCount/8 {
		return limit.Exceeded("assignments in the outcomes of a move", MaxCount/8)
	}
	seen, ticker, kept := make(map[string]bool), limit.NewTicker(ctx), a.outcomes[:base]
	var key []byte
	for _, outcome := range a.outcomes[base:] {
		if err := ticker.Tick(); err != nil {
			return err
		}
		a.resolve(outcome)
		slices.Sort(a.written)
		key = key[:0]
		for _, fluent := range a.written {
			key = binary.AppendVarint(binary.AppendVarint(key, int64(fluent)), int64(a.greatest[fluent]))
		}
		if !seen[string(key)] {
			seen[string(key)], kept = true, append(kept, outcome)
		}
	}
	a.outcomes = kept
	return nil
}

// resolve finds the fluents that an outcome writes, and their values.
func (a *applier) resolve(outcome int32) {
	a.mark++
	a.written = a.written[:0]
	for ; outcome != none; outcome = a.writes[outcome].previous {
		switch w := a.writes[outcome]; {
		case a.marks[w.fluent] != a.mark:
			a.marks[w.fluent], a.greatest[w.fluent] = a.mark, w.value
			a.written = append(a.written, w.fluent)
		case less(a.fields[w.fluent].Type, a.greatest[w.fluent], w.value):
			a.greatest[w.fluent] = w.value
		}
	}
}

// store turns a copy of the current state into the result of an outcome, and
// reports whether every value fits its fluent.
func (a *applier) store(outcome int32, into Packed) bool {
	a.resolve(outcome)
	for _, fluent := range a.written {
		if !a.fields[fluent].set(into, a.greatest[fluent]) {
			return false
		}
	}
	return true
}
