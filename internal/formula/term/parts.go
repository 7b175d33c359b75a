package term

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Element returns the full name of an element of an array.
func Element(array string, index domain.Value) string { return fmt.Sprintf("%s[%d]", array, index) }

// inside applies open to each array or instance that t may be.
func (c *Compiler) inside(t Term, n *syntax.Node, open func(path string) Term) Term {
	switch {
	case !t.Valid():
		return t
	case t.Path != "" && t.primed:
		return c.next(open(t.Path), n.At).Inherit(t)
	case t.Path != "":
		return open(t.Path).Inherit(t)
	case t.Sample() != nil && n.Kind == syntax.Member:
		return c.errorf(n.At, "%s is %s, which has no members", n.Args[0].At.Text(), t.Describe())
	case t.is(domain.Word):
		return c.errorf(n.At, "%s is %s, not an array; select bits as in [3:0]", n.Args[0].At.Text(), t.Describe())
	case t.Sample() != nil:
		return c.errorf(n.At, "%s is %s, not an array", n.Args[0].At.Text(), t.Describe())
	}
	a, b := c.inside(t.shape.parts[0], n, open), c.inside(t.shape.parts[1], n, open)
	if !c.alike(n, a, b) {
		return Term{}
	}
	return choose(t.shape.cond, a, b).Inherit(t)
}

// selection compiles a Member or an Index.
func (c *Compiler) selection(n *syntax.Node, names Names) Term {
	if t, ok := names.Declared(n); ok {
		return t
	}
	if n.Kind == syntax.Index {
		return c.index(n, names)
	}
	member, _ := n.Selector()
	return c.inside(c.Term(n.Args[0], names), n, func(path string) Term { return names.Part(path+member, n.At) })
}

func (c *Compiler) index(n *syntax.Node, names Names) Term {
	array, index := c.Term(n.Args[0], names), c.number(n.Args[1], names)
	if !index.Valid() {
		return index
	}
	i := index.integer()
	if i.Type().Overflows() {
		return c.errorf(n.Args[1].At, "this index may exceed the limit of 62 bits")
	}
	return c.element(array, n, i, names).Inherit(index)
}

func (c *Compiler) element(array Term, n *syntax.Node, index *domain.Expr, names Names) Term {
	return c.inside(array, n, func(path string) Term {
		lo, hi, ok := names.Bounds(path)
		if !ok {
			return c.errorf(n.At, "%s is not an array", path)
		}
		outside := undefinedWhen(domain.Not(within(index, lo, hi)), n.At, func(valueOf valuation) string {
			return fmt.Sprintf("%s has the indices %d..%d, but is indexed by %d", path, lo, hi, valueOf(index))
		})
		var conds []*domain.Expr
		var elements []Term
		from := min(max(lo, index.Type().Lo), hi)
		for i := from; i <= max(from, min(hi, index.Type().Hi)); i++ {
			conds, elements = append(conds, equal(index, domain.Integer(i))), append(elements, names.Part(Element(path, i), n.At))
			if !c.alike(n, elements[0], elements[len(elements)-1]) {
				return Term{}
			}
		}
		return first(conds, elements).Inherit(outside)
	})
}

// Zip visits the elements of two arrays in pairs. If they are not arrays with
// the same indices, it logs an error and reports false.
func (c *Compiler) Zip(a, b Term, at source.Span, names Names, visit func(x, y Term)) bool {
	lo, hi, okA := boundsOf(a, names)
	loB, hiB, okB := boundsOf(b, names)
	if !okA || !okB || lo != loB || hi != hiB {
		c.errorf(at, "expected two values, or two arrays with the same indices")
		return false
	}
	n := &syntax.Node{Kind: syntax.Index, Text: "[]", At: at, Args: []*syntax.Node{{At: at}}}
	for i := lo; i <= hi; i++ {
		visit(c.element(a, n, domain.Integer(i), names), c.element(b, n, domain.Integer(i), names))
	}
	return true
}

func boundsOf(t Term, names Names) (lo, hi domain.Value, ok bool) {
	for t.shape != nil && t.shape.kind == choice {
		t = t.shape.parts[0]
	}
	return names.Bounds(t.Path)
}

func primeLeaf(leaf *domain.Expr) *domain.Expr {
	if leaf.UsesInput() {
		return leaf
	}
	return leaf.Var().Next()
}

// Prime returns an expression over fluents with each of them at its next value.
func (c *Compiler) Prime(e *domain.Expr) *domain.Expr {
	if c.prime == nil {
		c.prime, c.primedShapes = domain.Rewriter(primeLeaf), map[*shape]*shape{}
	}
	return c.prime(e)
}

func (c *Compiler) next(t Term, at source.Span) Term {
	switch {
	case t.primed:
		return c.errorf(at, "next cannot be applied twice")
	case t.Sample() != nil && !c.Confine(t, States, "the argument of next", at):
		return Term{}
	}
	return c.primeTerm(t)
}

func (c *Compiler) primeTerm(t Term) Term {
	if f := t.fault; f != nil {
		t.fault = &fault{when: c.Prime(f.when), origin: f.origin, parts: []guarded{{domain.True(), f}}, primed: true}
		if f.word != nil && f.word == t.Sample() {
			t.fault.word = c.Prime(f.word)
			for _, limb := range f.bits {
				t.fault.bits = append(t.fault.bits, c.Prime(limb))
			}
		}
	}
	switch {
	case t.Expr != nil:
		t.Expr, t.primed = c.Prime(t.Expr), t.Path != ""
	case t.shape != nil:
		t.shape = c.primeShape(t.shape)
	default:
		t.primed = true
	}
	return t
}

func (c *Compiler) primeShape(s *shape) *shape {
	if done, ok := c.primedShapes[s]; ok {
		return done
	}
	primed := &shape{kind: s.kind, word: s.word}
	if s.cond != nil {
		primed.cond = c.Prime(s.cond)
	}
	if s.sample != nil {
		primed.sample = c.Prime(s.sample)
	}
	for _, part := range s.parts {
		primed.parts = append(primed.parts, c.primeTerm(part))
	}
	c.primedShapes[s] = primed
	return primed
}
