package testkit

import (
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
)

// Describe returns a problem as text for the log of a failed test. No reader accepts it.
func Describe(p *domain.Problem) string {
	var b strings.Builder
	for _, vars := range [][]*domain.Var{p.Fluents, p.Inputs} {
		for _, v := range vars {
			fmt.Fprintf(&b, "%s:", v)
			for code := range min(v.LastCode(), 15) + 1 {
				fmt.Fprint(&b, " ", exprText(domain.Const(v.Type, v.Decode(code))))
			}
			b.WriteByte('\n')
		}
	}
	fmt.Fprintf(&b, "legal %s\ninit %s\ngoal %s\ndead ends repeat: %t\n", exprText(p.Legal), exprText(p.Init), exprText(p.Goal), p.DeadEndsRepeat)
	for _, a := range p.Actions {
		fmt.Fprintf(&b, "%s of %s, cost %d, if %s: ", &a, [...]string{"the agent", "the environment"}[a.Owner], a.Cost, exprText(a.Condition()))
		if a.Effect != nil {
			fmt.Fprintln(&b, effectText(a.Effect))
		} else {
			fmt.Fprintln(&b, a.Changes, "such that", exprText(domain.And(a.Constraints...)))
		}
	}
	return b.String()
}

func call[T any](name string, args []T, text func(T) string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = text(arg)
	}
	return name + "(" + strings.Join(words, ", ") + ")"
}

func effectText(e *domain.Effect) string {
	switch e.Kind {
	case domain.EffectAssign:
		return e.Fluent.String() + " := " + exprText(e.Expr)
	case domain.EffectWhen:
		return call("when "+exprText(e.Expr)+" ", e.Parts, effectText)
	case domain.EffectOneOf:
		return call("oneof", e.Parts, effectText)
	}
	return call("all", e.Parts, effectText)
}

var (
	exprNames    = strings.Fields("const var next not and or ite eq less add sub mul div mod bitand bitor bitxor shl shr cast")
	formulaNames = strings.Fields("atom Not And Or Implies Iff Xor EX AX EF AF EG AG EU AU X F G U V Y Z O H S T")
)

func exprText(e *domain.Expr) string {
	switch {
	case e == nil:
		return "-"
	case e.Op() == domain.OpVar:
		return e.Var().String()
	case e.Op() == domain.OpNext:
		return e.Var().String() + "'"
	case e.Op() != domain.OpConst:
		return call(exprNames[e.Op()], e.Args(), exprText)
	case e.Type().Kind == domain.Enum:
		return fmt.Sprint("#", uint32(e.Value()))
	}
	return fmt.Sprint(e.Value())
}

func formulaText(f *ctl.Formula) string {
	name := formulaNames[f.Op]
	if f.Window != nil {
		name += fmt.Sprintf("[%d,%d]", f.Window.From, f.Window.To)
	}
	return call(name, f.Args, func(arg *ctl.Formula) string { return arg.Text })
}
