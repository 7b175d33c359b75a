package ctl

// A Claim says that a formula has a value at a step of a path.
type Claim struct {
	Formula *Formula
	Value   bool
	Step    int
}

func (c Claim) operand(i int, value bool) Claim { return Claim{c.Formula.Args[i], value, c.Step} }

// NeedsPath reports whether it may take a path, and not just a state, to show a CTL claim.
func (c Claim) NeedsPath() bool {
	switch op := c.Formula.Op; op {
	case Atom:
		return false
	case Not:
		return c.operand(0, !c.Value).NeedsPath()
	case And, Or, Implies:
		return c.operand(0, c.Value != (op == Implies)).NeedsPath() || c.operand(1, c.Value).NeedsPath()
	case Iff, Xor:
		return c.Formula.Args[0].Op != Atom || c.Formula.Args[1].Op != Atom
	default:
		return op.isUniversal() != c.Value
	}
}

// Show extends a path, at whose end f has a value, for as long as one path can bear
// that out. It returns the innermost claim that it gets to.
func (e *Evaluator[S, P]) Show(path P, f *Formula, value bool) Claim {
	holds := func(c Claim) bool { return e.plain.Narrow(path, e.Where(c.Formula, c.Value)) }
	for c := (Claim{Formula: f, Value: value}); ; {
		c.Step = e.plain.Length(path)
		switch f := c.Formula; {
		case f.Op.IsConnective():
			operand, ok := c.reason(holds, Claim.NeedsPath)
			if !ok {
				return c
			}
			c = operand
		case !c.NeedsPath(), !e.normalForm(f).extend(path):
			return c
		case f.Op == AU:
			c = c.operand(0, false)
		default:
			c.Formula = f.last()
		}
	}
}

// Blame returns the innermost claim that explains why an LTL formula is false on a lasso
// of so many steps, the last of which leads back to step loop.
func Blame(f *Formula, steps, loop int, holds func(Claim) bool) Claim {
	after := func(step int) int {
		if step+1 == steps {
			return loop
		}
		return step + 1
	}
	for c := (Claim{Formula: f}); ; {
		switch f := c.Formula; {
		case f.Op.IsConnective():
			operand, ok := c.reason(holds, func(operand Claim) bool {
				return operand.Formula.Op != Atom && (f.Op != Implies || operand.Formula == f.Args[1])
			})
			if !ok {
				return c
			}
			c = operand
		case f.Op == Next:
			c.Formula, c.Step = f.last(), after(c.Step)
		case c.Value && (f.Op == Eventually || f.Op == Until), !c.Value && (f.Op == Always || f.Op == Release):
			c.Formula = f.last()
			for i := 0; f.Window != nil && i < f.Window.From || !holds(c); i++ {
				c.Step = after(c.Step)
			}
		default:
			return c
		}
	}
}

// reason returns the claim about an operand that best explains a true claim about a connective,
// unless both do equally. Of two that hold, one that is telling comes first.
func (c Claim) reason(holds, telling func(Claim) bool) (Claim, bool) {
	op := c.Formula.Op
	if op == Not {
		return c.operand(0, !c.Value), true
	}
	left, right := c.operand(0, c.Value != (op == Implies)), c.operand(1, c.Value)
	switch {
	case op == Iff || op == Xor:
		left.Value = holds(c.operand(0, true))
		right.Value = left.Value == (c.Value == (op == Iff))
	case (op == And) != c.Value: // either operand is enough
		if telling(right) && !telling(left) && holds(right) || !holds(left) {
			return right, true
		}
		return left, true
	}
	switch {
	case telling(right):
		return right, true
	case telling(left):
		return left, true
	}
	return right, op == Implies
}
