package convert

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

var (
	keywords = map[backend.Logic]string{
		backend.CTL: "CTLSPEC", backend.LTL: "LTLSPEC", backend.Invariant: "INVARSPEC", backend.ComputeMin: "COMPUTE", backend.ComputeMax: "COMPUTE",
	}
	extremes  = map[backend.Logic]string{backend.ComputeMin: "MIN", backend.ComputeMax: "MAX"}
	operators = map[ctl.Op]string{
		ctl.Not: "!", ctl.And: "&", ctl.Or: "|", ctl.Implies: "->", ctl.Iff: "<->", ctl.Xor: "xor",
		ctl.EX: "EX", ctl.AX: "AX", ctl.EF: "EF", ctl.AF: "AF", ctl.EG: "EG", ctl.AG: "AG", ctl.EU: "E", ctl.AU: "A",
		ctl.Next: "X", ctl.Eventually: "F", ctl.Always: "G", ctl.Until: "U", ctl.Release: "V",
		ctl.Yesterday: "Y", ctl.WeakYesterday: "Z", ctl.Once: "O", ctl.Historically: "H", ctl.Since: "S", ctl.Triggered: "T",
	}
)

func (w *smvWriter) specifications() {
	for _, justice := range w.Fairness.Justice {
		w.enclose("JUSTICE ", justice, "\n")
	}
	for _, c := range w.Fairness.Compassion {
		w.enclose("COMPASSION (", c.If, ", ")
		w.enclose("", c.Then, ")\n")
	}
	for _, spec := range w.Specs {
		if spec.Kind == backend.PSL {
			w.warnings = append(w.warnings, "a PSL specification is left out: "+spec.Text)
			continue
		}
		w.printf("%s ", keywords[spec.Kind])
		if spec.Name != "" {
			w.printf("NAME %s := ", w.names.fresh(spec.Name))
		}
		if spec.Final == nil {
			w.formula(spec.Formula)
		} else {
			w.pair(extremes[spec.Kind]+" [", spec.Formula, ", ", spec.Final, "]")
		}
		w.printf("\n")
	}
}

func (w *smvWriter) pair(before string, a *ctl.Formula, between string, b *ctl.Formula, after string) {
	w.printf("%s", before)
	w.formula(a)
	w.printf("%s", between)
	w.formula(b)
	w.printf("%s", after)
}

func (w *smvWriter) formula(f *ctl.Formula) {
	operator := operators[f.Op]
	switch {
	case f.Op == ctl.Atom:
		w.enclose("(", f.Expr, ")")
	case f.Op == ctl.EU || f.Op == ctl.AU:
		until := " U "
		if f.Window != nil {
			until = fmt.Sprintf(" BU %d..%d ", f.Window.From, f.Window.To)
		}
		w.pair(operator+" [", f.Args[0], until, f.Args[1], "]")
	case len(f.Args) == 2:
		w.pair("(", f.Args[0], " "+operator+" ", f.Args[1], ")")
	default:
		if f.Window != nil && f.Op <= ctl.AU {
			operator = fmt.Sprintf("%cB%c %d..%d", operator[0], operator[1], f.Window.From, f.Window.To)
		} else if f.Window != nil {
			operator += fmt.Sprintf(" [%d, %d]", f.Window.From, f.Window.To)
		}
		w.printf("%s ", operator)
		w.formula(f.Args[0])
	}
}
