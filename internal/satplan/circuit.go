package satplan

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A choice is a value in the direct encoding: of its options, in ascending
// order of their values, exactly one holds.
type choice []option

type option struct {
	value domain.Value
	holds lit
}

func (c choice) is(value domain.Value) lit {
	i, ok := slices.BinarySearchFunc(c, value, func(o option, v domain.Value) int { return cmp.Compare(o.value, v) })
	if !ok {
		return falsum
	}
	return c[i].holds
}

func truth(l lit) choice { return choice{{0, l.Not()}, {1, l}} }

// A circuit builds gates as clauses.
type circuit struct {
	*solver
	pairs, parities map[[2]lit]lit // the gates of two inputs: and, xor
	tooWide         bool           // some value had too many options, so the clauses are worthless
}

func newCircuit() *circuit {
	return &circuit{solver: newSolver(), pairs: make(map[[2]lit]lit), parities: make(map[[2]lit]lit)}
}

func (c *circuit) and(lits ...lit) lit {
	lits = slices.DeleteFunc(slices.Clone(lits), func(l lit) bool { return l == verum })
	switch {
	case slices.Contains(lits, falsum):
		return falsum
	case len(lits) == 0:
		return verum
	case len(lits) == 1:
		return lits[0]
	}
	if len(lits) == 2 && lits[0] == lits[1] {
		return lits[0]
	}
	if len(lits) == 2 && lits[0] == lits[1].Not() {
		return falsum
	}
	pair := [2]lit{min(lits[0], lits[1]), max(lits[0], lits[1])}
	if gate, ok := c.pairs[pair]; ok && len(lits) == 2 {
		return gate
	}
	gate := c.NewLit()
	if len(lits) == 2 {
		c.pairs[pair] = gate
	}
	for _, l := range lits {
		c.Add(gate.Not(), l)
	}
	c.Add(append(negated(lits), gate)...)
	return gate
}

func (c *circuit) or(lits ...lit) lit { return c.and(negated(lits)...).Not() }

func (c *circuit) xor(a, b lit) lit {
	sign := (a ^ b) & 1
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case b:
		return falsum ^ sign
	case verum:
		return b.Not() ^ sign
	}
	gate, ok := c.parities[[2]lit{a, b}]
	if !ok {
		gate = c.NewLit()
		c.parities[[2]lit{a, b}] = gate
		c.Add(gate.Not(), a, b)
		c.Add(gate.Not(), a.Not(), b.Not())
		c.Add(gate, a.Not(), b)
		c.Add(gate, a, b.Not())
	}
	return gate ^ sign
}

func negated(lits []lit) []lit {
	out := make([]lit, len(lits))
	for i, l := range lits {
		out[i] = l.Not()
	}
	return out
}

// free returns a choice among distinct values that nothing constrains yet.
func (c *circuit) free(values []domain.Value) choice {
	slices.Sort(values)
	if len(values) == 2 {
		l := c.NewLit()
		return choice{{values[0], l.Not()}, {values[1], l}}
	}
	options := make(choice, len(values))
	for i, v := range values {
		options[i] = option{v, c.NewLit()}
	}
	c.exactlyOne(options)
	return options
}

func (c *circuit) exactlyOne(options choice) {
	var some []lit
	for _, o := range options {
		for _, other := range some {
			c.Add(o.holds.Not(), other.Not())
		}
		some = append(some, o.holds)
	}
	c.Add(some...)
}

// merge returns the choice of exclusive and exhaustive cases, whose values may repeat.
func (c *circuit) merge(cases []option) (merged choice) {
	slices.SortStableFunc(cases, func(a, b option) int { return cmp.Compare(a.value, b.value) })
	var lits []lit
	for i, o := range cases {
		lits = append(lits, o.holds)
		if i+1 == len(cases) || cases[i+1].value != o.value {
			merged, lits = append(merged, option{o.value, c.or(lits...)}), lits[:0]
		}
	}
	if len(merged) > tuning.MaxOptions {
		c.tooWide = true
		return merged[:1]
	}
	c.exactlyOne(merged) // implied, but it propagates
	return merged
}

// A stage translates the expressions about one state and the move from it.
type stage struct {
	*circuit
	fluents, inputs []choice
	action          choice
	next            *stage
	known           map[*domain.Expr]choice
}

func (s *stage) holds(e *domain.Expr) lit { return s.value(e).is(1) }

// require adds that a condition holds unless the given literal does.
func (s *stage) require(condition *domain.Expr, unless lit) {
	for _, conjunct := range condition.Conjuncts() {
		s.Add(s.disjuncts([]lit{unless}, conjunct, true, tuning.InlinedLevels)...)
	}
}

// disjuncts appends literals whose disjunction says that e has a truth value.
func (s *stage) disjuncts(clause []lit, e *domain.Expr, value bool, levels int) []lit {
	switch op := e.Op(); {
	case levels > 0 && op == domain.OpNot:
		return s.disjuncts(clause, e.Args()[0], !value, levels)
	case levels > 0 && (op == domain.OpOr && value || op == domain.OpAnd && !value):
		for _, arg := range e.Args() {
			clause = s.disjuncts(clause, arg, value, levels-1)
		}
		return clause
	case value:
		return append(clause, s.holds(e))
	}
	return append(clause, s.holds(e).Not())
}

func (s *stage) value(e *domain.Expr) choice {
	c, ok := s.known[e]
	if !ok {
		c = s.translate(e)
		s.known[e] = c
	}
	return c
}

func (s *stage) translate(e *domain.Expr) choice {
	args := e.Args()
	var cases []option
	switch e.Op() {
	case domain.OpConst:
		return choice{{e.Value(), verum}}
	case domain.OpVar:
		if e.Var().IsInput() {
			return s.inputs[e.Var().Index()]
		}
		return s.fluents[e.Var().Index()]
	case domain.OpNext:
		return s.next.fluents[e.Var().Index()]
	case domain.OpNot:
		return truth(s.holds(args[0]).Not())
	case domain.OpAnd, domain.OpOr:
		lits := make([]lit, len(args))
		for i, arg := range args {
			lits[i] = s.holds(arg)
		}
		if e.Op() == domain.OpAnd {
			return truth(s.and(lits...))
		}
		return truth(s.or(lits...))
	case domain.OpEq:
		return truth(s.equal(s.value(args[0]), s.value(args[1])))
	case domain.OpIte:
		for i, branch := range truth(s.holds(args[0])) {
			for _, o := range s.value(args[2-i]) {
				cases = append(cases, option{o.value, s.and(branch.holds, o.holds)})
			}
		}
	case domain.OpCast:
		for _, o := range s.value(args[0]) {
			cases = append(cases, option{domain.Cast(domain.Const(args[0].Type(), o.value), e.Type()).Eval(nil, nil, nil), o.holds})
		}
	default:
		for _, a := range s.value(args[0]) {
			for _, b := range s.value(args[1]) {
				result := domain.Binary(e.Op(), domain.Const(args[0].Type(), a.value), domain.Const(args[1].Type(), b.value))
				cases = append(cases, option{result.Eval(nil, nil, nil), s.and(a.holds, b.holds)})
			}
		}
	}
	return s.merge(cases)
}

func (c *circuit) equal(a, b choice) lit {
	switch {
	case len(b) == 1:
		return a.is(b[0].value)
	case len(a) == 1:
		return b.is(a[0].value)
	}
	gate := c.NewLit()
	for _, o := range a {
		c.Add(gate.Not(), o.holds.Not(), b.is(o.value))
		c.Add(gate, o.holds.Not(), b.is(o.value).Not())
	}
	for _, o := range b {
		c.Add(gate.Not(), o.holds.Not(), a.is(o.value))
	}
	return gate
}
