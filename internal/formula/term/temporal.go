package term

import (
	"fmt"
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

	boundedUntils int // around the formula being compiled
}

// Formula returns the formula of a specification of the given kind. After an error it is not to be used.
func (c *Compiler) Formula(kind backend.Logic, n *syntax.Node, names Names) *ctl.Formula {
	l := logic{Compiler: c, kind: backend.CTL, reach: States, role: "a CTL formula"}
	switch kind {
	case backend.LTL:
		l.kind, l.reach, l.role = kind, Steps, "an LTL formula"
	case backend.Invariant:
		l.kind, l.reach, l.role = kind, Steps, "an invariant"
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
	case n.Kind == syntax.Infix && (op == ctl.And || op == ctl.Or):
		f = balanced(n.Text, l.junctionParts(n, names))
	case connective && n.Kind == syntax.Infix:
		f = reduce(l.operands(n, names), func(a, b *ctl.Formula, _, right int) *ctl.Formula {
			return connect(n.Operator(right), a, b)
		})
	case connective && n.Kind == syntax.Prefix:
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
		f.Premise = &ctl.Formula{Expr: l.Condition(n.Args[0], names).Expr, Text: syntax.OneLine(n.Args[0].At)}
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
	if m.Window != nil && (m.Op == ctl.Until || m.Op == ctl.Since) {
		return l.boundedUntil(n, names)
	}
	return &ctl.Formula{Op: m.Op, Args: l.operands(n, names), Window: m.Window, AllActions: m.AllActions}
}

// deepestBoundedUntil bounds the nesting of bounded U and S, each of which uses its operands twice.
const deepestBoundedUntil = 12

// boundedUntil rewrites p U [a, b] q as G [0, a-1] p & F [a, a] (p U q & F [0, b-a] q), and S
// likewise. From step a on, the first q is the one that both conjuncts can use.
func (l logic) boundedUntil(n *syntax.Node, names Names) *ctl.Formula {
	l.boundedUntils++
	if l.boundedUntils > deepestBoundedUntil {
		l.errorf(n.At, "bounded U and S are nested deeper than the limit of %d levels", deepestBoundedUntil)
		return &ctl.Formula{Expr: domain.True()}
	}
	always, sometime := "G", "F"
	if n.Modality.Op == ctl.Since {
		always, sometime = "H", "O"
	}
	args, w := l.operands(n, names), n.Modality.Window
	p, q := args[0], args[1]
	unbounded := &ctl.Formula{Op: n.Modality.Op, Args: args, Text: fmt.Sprintf("(%s) %s (%s)", p.Text, n.Text, q.Text)}
	f := connect("&", unbounded, windowed(sometime, 0, w.To-w.From, q))
	if w.From == 0 {
		return f
	}
	return connect("&", windowed(always, 0, w.From-1, p), windowed(sometime, w.From, w.From, f))
}

var windowedOps = map[string]ctl.Op{"F": ctl.Eventually, "G": ctl.Always, "O": ctl.Once, "H": ctl.Historically}

func windowed(operator string, from, to int, f *ctl.Formula) *ctl.Formula {
	text := fmt.Sprintf("%s [%d, %d] (%s)", operator, from, to, f.Text)
	return &ctl.Formula{Op: windowedOps[operator], Args: []*ctl.Formula{f}, Window: &ctl.Window{From: from, To: to}, Text: text}
}

// junctionParts keeps the operands before the first temporal one together, since they guard one another.
func (l logic) junctionParts(n *syntax.Node, names Names) []*ctl.Formula {
	grouped := *n
	if plain := slices.IndexFunc(n.Args, func(arg *syntax.Node) bool { return arg.Timed }); plain > 1 {
		grouped.Args = append([]*syntax.Node{n.Head(plain)}, n.Args[plain:]...)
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
		return balanced("&", parts)
	}
	return balanced("|", parts)
}

func (l logic) conditional(n *syntax.Node, names Names) *ctl.Formula {
	return branch(l.operands(n, names))
}

// branch returns the value of the first condition that holds, given conditions and values in turn
// and a last value. It halves the list, so that the result stays shallow.
func branch(args []*ctl.Formula) *ctl.Formula {
	if len(args) == 1 {
		return args[0]
	}
	cut := (len(args) + 1) / 4 * 2
	var conds []*ctl.Formula
	for i := 0; i < cut; i += 2 {
		conds = append(conds, args[i])
	}
	early := balanced("|", conds)
	late := &ctl.Formula{Op: ctl.Not, Args: []*ctl.Formula{early}, Text: "!(" + early.Text + ")"}
	then := branch(append(slices.Clone(args[:cut-2]), args[cut-1]))
	return connect("|", connect("&", early, then), connect("&", late, branch(args[cut:])))
}

func balanced(operator string, parts []*ctl.Formula) *ctl.Formula {
	return reduce(parts, func(a, b *ctl.Formula, _, _ int) *ctl.Formula { return connect(operator, a, b) })
}

func connect(operator string, a, b *ctl.Formula) *ctl.Formula {
	return &ctl.Formula{Op: connectives[operator], Args: []*ctl.Formula{a, b}, Text: "(" + a.Text + ") " + operator + " (" + b.Text + ")"}
}
