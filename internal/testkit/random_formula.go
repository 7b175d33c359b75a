package testkit

import (
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

const formulaDepth = 3

var (
	connectives  = []ctl.Op{ctl.Not, ctl.Not, ctl.And, ctl.Or, ctl.Implies, ctl.Implies, ctl.Iff, ctl.Xor}
	ctlOperators = []ctl.Op{ctl.EX, ctl.AX, ctl.EF, ctl.AF, ctl.EG, ctl.AG, ctl.EU, ctl.AU}
	ltlOperators = []ctl.Op{
		ctl.Next, ctl.Eventually, ctl.Always, ctl.Until, ctl.Release,
		ctl.Next, ctl.Eventually, ctl.Always, ctl.Eventually, ctl.Always,
		ctl.Yesterday, ctl.WeakYesterday, ctl.Once, ctl.Historically, ctl.Since, ctl.Triggered,
	}
)

// RandomSpec draws a specification of any kind but PSL.
func RandomSpec(t *rapid.T, in *domain.Domain) backend.Spec {
	return draw(t, "specification", func(d dice) backend.Spec {
		spec := backend.Spec{Kind: pick(d, backend.CTL, backend.CTL, backend.CTL, backend.LTL, backend.LTL, backend.LTL, backend.Invariant, backend.ComputeMin, backend.ComputeMax)}
		switch spec.Kind {
		case backend.CTL:
			spec.Formula = d.ctl(in, formulaDepth)
		case backend.LTL:
			spec.Formula = d.ltl(in)
		case backend.Invariant:
			s := d.over(in, d.oneIn(3), d.oneIn(3))
			spec.Formula = atom(domain.Or(s.condition(1), s.condition(1)))
		default:
			spec.Formula, spec.Final = d.ctl(in, d.below(2)), d.ctl(in, d.below(2))
			spec.Text = "[" + spec.Formula.Text + ", " + spec.Final.Text + "]"
			return spec
		}
		spec.Text = spec.Formula.Text
		return spec
	})
}

// RandomFairness draws justice and compassion, or often neither.
func RandomFairness(t *rapid.T, in *domain.Domain) backend.Fairness {
	return draw(t, "fairness", func(d dice) backend.Fairness {
		condition := func() *domain.Expr { return d.over(in, d.oneIn(2), false).condition(1) }
		return backend.Fairness{
			Justice: several(d, 0, pick(d, 0, 2), condition),
			Compassion: several(d, 0, pick(d, 0, 2), func() backend.Compassion {
				return backend.Compassion{If: condition(), Then: condition()}
			}),
		}
	})
}

func (d dice) ctl(in *domain.Domain, depth int) *ctl.Formula {
	return d.over(in, false, false).temporal(ctlOperators, depth)
}

// ltl draws a formula that may have past operators, windows, and atoms over inputs and next values.
func (d dice) ltl(in *domain.Domain) *ctl.Formula {
	return d.over(in, d.oneIn(3), d.oneIn(5)).temporal(ltlOperators, formulaDepth)
}

func atom(e *domain.Expr) *ctl.Formula { return &ctl.Formula{Op: ctl.Atom, Expr: e, Text: exprText(e)} }

// temporal draws a formula that has one of the operators, unless depth is 0.
func (s scope) temporal(operators []ctl.Op, depth int) *ctl.Formula {
	if depth == 0 {
		return atom(s.condition(s.below(2)))
	}
	f := &ctl.Formula{Op: pick(s.dice, operators...)}
	least := 0
	if depth > 1 && s.oneIn(3) {
		f.Op, least = pick(s.dice, connectives...), 1
	}
	f.Args = []*ctl.Formula{s.temporal(operators, s.between(least, depth-1))}
	switch f.Op {
	case ctl.And, ctl.Or, ctl.Implies, ctl.Iff, ctl.Xor, ctl.EU, ctl.AU, ctl.Until, ctl.Release, ctl.Since, ctl.Triggered:
		f.Args = append(f.Args, s.temporal(operators, s.below(depth)))
		if s.oneIn(2) {
			f.Args[0], f.Args[1] = f.Args[1], f.Args[0]
		}
	}
	switch f.Op {
	case ctl.EF, ctl.AF, ctl.EG, ctl.AG, ctl.EU, ctl.AU, ctl.Eventually, ctl.Always, ctl.Once, ctl.Historically:
		if s.oneIn(5) {
			from := s.below(3)
			f.Window = &ctl.Window{From: from, To: from + s.below(3)}
		}
	}
	f.Text = formulaText(f)
	return f
}
