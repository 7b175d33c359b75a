package term

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Names gives meaning to what an expression takes from its surroundings. A
// method that finds none logs why and returns the zero Term.
type Names interface {
	// Resolve returns the meaning of a Name, a Stamp, or a Call that is not built in.
	Resolve(n *syntax.Node) Term

	// Declared returns the meaning of a Member or an Index that spells out a declared name, such
	// as a.b[1], whatever a and a.b stand for. Of any other it reports false, and logs nothing.
	Declared(n *syntax.Node) (Term, bool)

	// Part returns the member or the element that has a full name such as a.b or a[1].
	Part(name string, at source.Span) Term

	// Bounds returns the first and last index of an array.
	Bounds(path string) (first, last domain.Value, ok bool)

	// Hides reports whether a Call is an atom, even if a built-in function has its name.
	Hides(call *syntax.Node) bool

	// Instances calls visit once for each value of the variable of a Quantifier,
	// with names under which the variable has that value.
	Instances(quantifier *syntax.Node, visit func(Names))
}

// A Compiler turns expressions into terms. It is not safe for concurrent use.
type Compiler struct {
	Domain *domain.Domain
	Log    *source.Log

	// Legacy allows, with a warning in the log, what stands only in files written for other tools:
	// the default that NuSMV gives a case in LTL, and 0 and 1 as booleans.
	Legacy bool

	// Proceed, if it is set, is asked at each node. Once it says no, terms are invalid without an error in the log.
	Proceed func() bool

	// Obligations are those that [Compiler.Oblige] has recorded.
	Obligations []lang.Obligation

	prime        func(*domain.Expr) *domain.Expr
	primedShapes map[*shape]*shape
	depth        int
	inLTL        bool
	step         *domain.Expr // that of an operand of the term being compiled
	old          oldDialect
}

// deepest bounds the nesting of an expression with its definitions written out.
const deepest = 20 * limit.Nesting

// Term returns the meaning of an expression without temporal operators.
func (c *Compiler) Term(n *syntax.Node, names Names) Term {
	if !c.proceeds() {
		return Term{}
	}
	if c.depth == deepest {
		return c.errorf(n.At, "definitions are nested deeper than the limit of %d levels", deepest)
	}
	outer := c.step
	c.depth, c.step = c.depth+1, nil
	t := c.dispatch(n, names)
	t.step = cmp.Or(t.step, c.step)
	if e := t.Sample(); t.step == nil && t.isValue() && (e.UsesInput() || e.UsesNext()) {
		t.step = e
	}
	c.depth, c.step = c.depth-1, cmp.Or(outer, t.step)
	if t.Expr != nil && t.Expr.Type().Overflows() {
		return c.errorf(n.At, "this integer may exceed the limit of 62 bits")
	}
	return t
}

func (c *Compiler) proceeds() bool { return c.Proceed == nil || c.Proceed() }

func (c *Compiler) dispatch(n *syntax.Node, names Names) Term {
	switch n.Kind {
	case syntax.Literal:
		return c.literal(n)
	case syntax.Member, syntax.Index:
		return c.selection(n, names)
	case syntax.Slice:
		return c.slice(n, names)
	case syntax.Prefix:
		return c.prefix(n, names)
	case syntax.Infix:
		return c.infix(n, names)
	case syntax.Case, syntax.Ternary:
		return c.branches(n, names)
	case syntax.Set:
		return c.union(n, names)
	case syntax.Quantifier:
		return c.quantifier(n, names)
	case syntax.Temporal:
		return c.errorf(n.At, "the temporal operator %s cannot be used here", n.Text)
	case syntax.Call:
		if _, ok := arities[n.Text]; ok && !n.Quoted && !names.Hides(n) {
			return c.builtin(n, names)
		}
	}
	return names.Resolve(n)
}

func (c *Compiler) errorf(at source.Span, format string, args ...any) Term {
	c.Log.Errorf(at, format, args...)
	return Term{}
}

// Value returns the meaning of an expression that must be a single value.
func (c *Compiler) Value(n *syntax.Node, names Names) Term {
	t := c.Term(n, names)
	if t.isValue() && t.Expr == nil {
		return c.errorf(n.At, "a word of more than %d bits cannot stand here; compare it, or select bits as in [3:0]", word.LimbBits)
	}
	if t.Valid() && t.Expr == nil {
		return c.errorf(n.At, "expected a single value, but this is %s", t.Describe())
	}
	return t
}

// Condition returns the meaning of an expression that must be a boolean.
func (c *Compiler) Condition(n *syntax.Node, names Names) Term {
	return c.typed(n, names, "a boolean", domain.Bool)
}

// typed returns the meaning of an expression that must be a single value of one of some kinds.
func (c *Compiler) typed(n *syntax.Node, names Names, wanted string, kinds ...domain.Kind) Term {
	t := c.Term(n, names)
	if !t.Valid() || t.isValue() && slices.ContainsFunc(kinds, t.is) {
		return t
	}
	hint := ""
	if t.Expr != nil {
		if converted := c.Convert(t, kinds[0], n.At); converted.is(kinds[0]) {
			return converted
		}
		hint = BooleanHint(t.Expr, domain.Const(domain.Type{Kind: kinds[0], Width: 1}, 0))
	}
	return c.errorf(n.At, "expected %s, but this is %s%s", wanted, t.Describe(), hint)
}

// each compiles all of some expressions, and reports whether all have a meaning.
func each(nodes []*syntax.Node, names Names, compile func(*syntax.Node, Names) Term) ([]Term, bool) {
	terms, valid := make([]Term, len(nodes)), true
	for i, n := range nodes {
		terms[i] = compile(n, names)
		valid = valid && terms[i].Valid()
	}
	return terms, valid
}

// Constant returns the value of an expression that must be a constant integer.
func (c *Compiler) Constant(n *syntax.Node, names Names) (domain.Value, bool) {
	t := c.typed(n, names, "an integer", domain.Int)
	if !t.Valid() {
		return 0, false
	}
	value := t.Expr
	if value.Op() != domain.OpConst {
		value = domain.Rewriter(onlyValue)(value)
	}
	if value.Op() != domain.OpConst {
		c.errorf(n.At, "expected a constant, but this depends on a variable")
		return 0, false
	}
	undefined := domain.Rewriter(onlyValue)(t.undefined())
	switch {
	case undefined.IsTrue():
		c.errorf(n.At, "%s", c.explain(t.fault, anyValues))
	case !undefined.IsFalse():
		c.errorf(n.At, "expected a constant, but whether this is defined depends on a variable")
	}
	return value.Value(), undefined.IsFalse()
}

// onlyValue replaces a variable that has one value by that value.
func onlyValue(leaf *domain.Expr) *domain.Expr {
	if v := leaf.Var(); v.LastCode() == 0 {
		return domain.Const(v.Type, v.Decode(0))
	}
	return leaf
}

// Reach says what an expression may speak of.
type Reach uint8

// The reaches; each includes those before it.
const (
	States Reach = iota // fluents
	Moves               // inputs too
	Steps               // next values too
)

// Confine reports whether a value or a set stays within reach, and logs an error
// if not. The role is what the message calls its place: "INIT", "a CTL formula".
func (c *Compiler) Confine(t Term, reach Reach, role string, at source.Span) bool {
	e := t.Sample()
	if e == nil || (reach >= Moves || !e.UsesInput()) && (reach >= Steps || !e.UsesNext()) {
		return e != nil
	}
	for _, leaf := range domain.Leaves(e) {
		if reach < Steps && leaf.UsesNext() {
			c.errorf(at, "%s cannot use next(%s)", role, leaf.Var())
			break
		}
		if reach < Moves && leaf.UsesInput() {
			c.errorf(at, "%s cannot use the input %s, which is no part of a state", role, leaf.Var())
			break
		}
	}
	return false
}

// Constraint returns a condition that stays within reach and must be defined
// everywhere. After an error it returns true.
func (c *Compiler) Constraint(n *syntax.Node, names Names, reach Reach, role string) Term {
	t := c.Condition(n, names)
	if !c.Confine(t, reach, role, n.At) {
		return Term{Expr: domain.True()}
	}
	c.Oblige(t, n.At)
	return t
}
