package fond

import (
	"context"
	"slices"
	"unsafe"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/slab"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

type compiler struct {
	task
	named       map[signed]fact
	unsupported bool

	// The stacks of the action under way.
	writes   []conditional
	choices  []choice
	outcomes []outcome
	facts    []fact

	factSlab    slab.Slab[fact]
	outcomeSlab slab.Slab[outcome]
}

// A signed expression is a condition or its negation.
type signed struct {
	*domain.Expr
	value bool
}

// A choice is a oneof, with the conditions that it stands under.
type choice struct {
	when  []fact
	parts []*domain.Effect
}

// compile translates the goal and the agent's actions.
func compile(ctx context.Context, p *domain.Problem) (*task, error) {
	c := &compiler{task: task{problem: p, fluentWords: wordsFor(len(p.Fluents))}, named: make(map[signed]fact)}
	if err := limit.Reserve(ctx, int64(len(p.Actions))*int64(unsafe.Sizeof(action{}))); err != nil {
		return nil, err
	}
	c.actions = make([]action, 0, len(p.Actions))
	c.goal = c.condition(nil, signed{p.Goal, true})
	ticker := limit.NewTicker(ctx)
	var last *domain.Expr
	var pre []fact
	for i := range p.Actions {
		a := &p.Actions[i]
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		if a.Owner != domain.Agent || a.Effect == nil || c.unsupported {
			continue
		}
		if a.Condition() != last {
			last, pre = a.Condition(), c.condition(nil, signed{a.Condition(), true})
		}
		c.writes, c.choices, c.outcomes = c.writes[:0], c.choices[:0], c.outcomes[:0]
		c.collect(a.Effect, nil)
		c.branch(0)
		c.actions = append(c.actions, action{origin: int32(i), pre: pre, outcomes: c.outcomeSlab.Clone(c.outcomes)})
	}
	if c.unsupported {
		return nil, ErrUnsupported
	}
	return &c.task, nil
}

// condition returns the given facts together with those of e.
func (c *compiler) condition(given []fact, e signed) []fact {
	c.facts = c.appendConjuncts(append(c.facts[:0], given...), e, tuning.FlattenDepth)
	return c.factSlab.Clone(c.facts)
}

func (c *compiler) appendConjuncts(facts []fact, e signed, depth int) []fact {
	switch op := e.Op(); {
	case e.Expr == domain.Truth(e.value):
	case op == domain.OpNot:
		return c.appendConjuncts(facts, signed{e.Args()[0], !e.value}, depth)
	case depth > 0 && (op == domain.OpAnd && e.value || op == domain.OpOr && !e.value):
		for _, arg := range e.Args() {
			facts = c.appendConjuncts(facts, signed{arg, e.value}, depth-1)
		}
	default:
		return append(facts, c.name(e))
	}
	return facts
}

// name returns one fact that is equivalent to e.
func (c *compiler) name(e signed) fact {
	switch e.Op() {
	case domain.OpVar:
		return factOf(atom(e.Var().Index()), e.value)
	case domain.OpNot:
		return c.name(signed{e.Args()[0], !e.value})
	case domain.OpEq:
		if v, value := e.Args()[0].Var(), e.Args()[1]; v != nil && value.Op() == domain.OpConst && (value.Value() == 0 || value.Value() == 1) {
			return factOf(atom(v.Index()), e.value == (value.Value() == 1))
		}
	}
	f, ok := c.named[e]
	if !ok {
		f = c.addGate(c.gateFor(e))
		c.named[e] = f
	}
	return f
}

func (c *compiler) addGate(g gate) fact {
	c.gates = append(c.gates, g)
	return factOf(c.firstGate()+atom(len(c.gates)-1), true)
}

func (c *compiler) gateFor(e signed) gate {
	args := e.Args()
	either := func(then, otherwise signed) gate {
		return gate{or: true, inputs: []fact{
			c.addGate(gate{inputs: []fact{c.name(signed{args[0], true}), c.name(then)}}),
			c.addGate(gate{inputs: []fact{c.name(signed{args[0], false}), c.name(otherwise)}}),
		}}
	}
	switch op := e.Op(); {
	case op == domain.OpConst:
		return gate{or: e.IsTrue() != e.value}
	case op == domain.OpAnd, op == domain.OpOr:
		g := gate{or: (op == domain.OpOr) == e.value}
		for _, arg := range args {
			g.inputs = append(g.inputs, c.name(signed{arg, e.value}))
		}
		return g
	case op == domain.OpIte:
		return either(signed{args[1], e.value}, signed{args[2], e.value})
	case op == domain.OpEq && args[0].Type().Kind == domain.Bool:
		return either(signed{args[1], e.value}, signed{args[1], !e.value})
	}
	c.unsupported = true
	return gate{}
}

// collect pushes the assignments of e, and the choices that it leaves open.
func (c *compiler) collect(e *domain.Effect, when []fact) {
	switch e.Kind {
	case domain.EffectAssign:
		if isConstant := e.Expr.Op() == domain.OpConst; e.Fluent.Type.Kind != domain.Bool && (!isConstant || e.Expr.Value()&^1 != 0) {
			c.unsupported = true
			return
		}
		for _, value := range [...]bool{false, true} {
			f := factOf(atom(e.Fluent.Index()), value)
			if e.Expr.Op() == domain.OpConst && e.Expr.Value() == domain.Truth(value).Value() {
				c.writes = append(c.writes, conditional{when, f})
			} else if e.Expr.Op() != domain.OpConst {
				c.writes = append(c.writes, conditional{c.condition(when, signed{e.Expr, value}), f})
			}
		}
		return
	case domain.EffectOneOf:
		c.choices = append(c.choices, choice{when, e.Parts})
		return
	case domain.EffectWhen:
		when = c.condition(when, signed{e.Expr, true})
	}
	for _, part := range e.Parts {
		c.collect(part, when)
	}
}

// branch emits an outcome for each way to settle the choices from the given one on.
func (c *compiler) branch(next int) {
	if next == len(c.choices) {
		c.emit()
		return
	}
	writes, choices, open := len(c.writes), len(c.choices), c.choices[next]
	for _, part := range open.parts {
		if c.unsupported {
			return
		}
		c.collect(part, open.when)
		c.branch(next + 1)
		c.writes, c.choices = c.writes[:writes], c.choices[:choices]
	}
}

func (c *compiler) emit() {
	facts := c.facts[:0]
	for _, w := range c.writes {
		if len(w.when) == 0 {
			facts = append(facts, w.fact)
		}
	}
	// Adding an atom sorts before deleting it, and so prevails.
	slices.Sort(facts)
	c.facts = slices.CompactFunc(facts, func(f, g fact) bool { return f.atom() == g.atom() })
	o := outcome{facts: c.factSlab.Clone(c.facts)}
	for _, w := range c.writes {
		if len(w.when) == 0 {
			continue
		}
		if _, added := slices.BinarySearch(o.facts, factOf(w.fact.atom(), true)); !added {
			o.conditional = append(o.conditional, w)
		}
	}
	slices.SortStableFunc(o.conditional, func(a, b conditional) int { return int(b.fact&1 - a.fact&1) })
	c.outcomes = append(c.outcomes, o)
	c.unsupported = c.unsupported || len(c.outcomes) > tuning.PlannerOutcomes
}
