package term

import (
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

// A logic compiles the formulas of one kind of specification.
type logic struct {
	*Compiler
	kind  backend.Logic
	reach Reach
	role  string
}

// Formula returns the formula of a specification of the given kind. After an error it is not to be used.
func (c *Compiler) Formula(kind backend.Logic, n *syntax.Node, names Names) *ctl.Formula {
	l := logic{c, backend.CTL, States, "a CTL formula"}
	switch kind {
	case backend.LTL:
		l = logic{c, kind, Steps, "an LTL formula"}
	case backend.Invariant:
		l = logic{c, kind, Steps, "an invariant"}
	}
	c.inLTL = kind == backend.LTL
	defer func() { c.inLTL = false }()
	return l.formula(n, names)
}

var connectives = map[string]ctl.Op{
	"!": ctl.Not, "&": ctl.And, "|": ctl.Or, "->": ctl.Implies,
	"<->": ctl.Iff, "xnor": ctl.Iff, "=": ctl.Iff, "xor": ctl.Xor, "!=": ctl.Xor,
}

func (l logic) formula(n *syntax.Node, names Names) *ctl.Formula {
	if !n.Timed {
		return l.atom(n, names)
	}
	var f *ctl.Formula
	switch op, connective := connectives[n.Text]; {
	case n.Kind == syntax.Temporal:
		f = l.modal(n, names)
	case n.Kind == syntax.Quantifier && n.Text != "count":
		f = l.quantified(n, names)
	case n.Kind == syntax.Ternary:
		f = l.conditional(n, names)
	case connective && (op == ctl.And || op == ctl.Or):
		f = balanced(op, l.junctionParts(n, names))
	case connective && (n.Kind == syntax.Infix || n.Kind == syntax.Prefix):
		f = &ctl.Formula{Op: op, Args: l.operands(n, names)}
	default:
		l.errorf(n.At, "a temporal formula cannot stand inside %q", n.Text)
		f = &ctl.Formula{Expr: domain.True()}
	}
	f.Text = syntax.OneLine(n.At)
	return f
}

func (l logic) atom(n *syntax.Node, names Names) *ctl.Formula {
	t := l.Constraint(n, names, l.reach, l.role)
	f := &ctl.Formula{Expr: t.Expr, Text: syntax.OneLine(n.At)}
	if l.kind == backend.Invariant && t.step != nil && !t.Expr.UsesInput() && !t.Expr.UsesNext() {
		// An invariant over steps is not asked of a deadlock, so folding must not make it one over states.
		test := domain.Eq(t.step, domain.Const(t.step.Type(), t.step.Type().Lo))
		f.Expr = domain.Eq(t.Expr, domain.Or(test, domain.Not(test)))
	}
	if n.Kind == syntax.Infix && n.Text == "->" && !l.Log.Failed() {
		f.Premise = &ctl.Formula{Expr: l.Term(n.Args[0], names).Expr, Text: syntax.OneLine(n.Args[0].At)}
	}
	return f
}

func (l logic) operands(n *syntax.Node, names Names) []*ctl.Formula {
	args := make([]*ctl.Formula, len(n.Args))
	for i, arg := range n.Args {
		args[i] = l.formula(arg, names)
	}
	return args
}

func (l logic) modal(n *syntax.Node, names Names) *ctl.Formula {
	m := n.Modality
	switch branching := m.Op <= ctl.AU; {
	case l.kind == backend.Invariant:
		l.errorf(n.At, "an invariant has no temporal operator such as %s: it is asked of every reachable state", n.Text)
	case l.kind == backend.LTL && branching:
		l.errorf(n.At, "%s is an operator of CTL, and this is an LTL formula", n.Text)
	case l.kind == backend.CTL && !branching:
		l.errorf(n.At, "%s is an operator of LTL, and this is a CTL formula, which puts A or E before each", n.Text)
	}
	return &ctl.Formula{Op: m.Op, Args: l.operands(n, names), Window: m.Window, AllActions: m.AllActions}
}

// junctionParts keeps the operands before the first temporal one together, since they guard one another.
func (l logic) junctionParts(n *syntax.Node, names Names) []*ctl.Formula {
	grouped := *n
	if plain := slices.IndexFunc(n.Args, func(arg *syntax.Node) bool { return arg.Timed }); plain > 1 {
		at := n.Args[0].Outer.To(n.Args[plain-1].Outer)
		grouped.Args = append([]*syntax.Node{{Kind: n.Kind, Text: n.Text, Args: n.Args[:plain], At: at}}, n.Args[plain:]...)
	}
	return l.operands(&grouped, names)
}

func (l logic) quantified(n *syntax.Node, names Names) *ctl.Formula {
	var parts []*ctl.Formula
	names.Instances(n, func(bound Names) { parts = append(parts, l.formula(n.Args[2], bound)) })
	switch {
	case len(parts) == 0:
		return &ctl.Formula{Expr: domain.Truth(n.Text == "forall")}
	case n.Text == "forall":
		return balanced(ctl.And, parts)
	}
	return balanced(ctl.Or, parts)
}

func (l logic) conditional(n *syntax.Node, names Names) *ctl.Formula {
	args := l.operands(n, names)
	otherwise := &ctl.Formula{Op: ctl.Not, Args: args[:1], Text: "!(" + args[0].Text + ")"}
	return balanced(ctl.Or, []*ctl.Formula{balanced(ctl.And, args[:2]), balanced(ctl.And, []*ctl.Formula{otherwise, args[2]})})
}

func balanced(op ctl.Op, parts []*ctl.Formula) *ctl.Formula {
	if len(parts) == 1 {
		return parts[0]
	}
	half, operator := len(parts)/2, ") & ("
	if op == ctl.Or {
		operator = ") | ("
	}
	a, b := balanced(op, parts[:half]), balanced(op, parts[half:])
	return &ctl.Formula{Op: op, Args: []*ctl.Formula{a, b}, Text: "(" + a.Text + operator + b.Text + ")"}
}
