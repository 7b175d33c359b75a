package convert

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file writes any model as SMV text with the same states, transitions
// and verdicts. It knows no format but the one it writes.

// A smvWriter gathers the text as pieces, since an expression can be spelt only
// when all are known and the parts that they share have names.
type smvWriter struct {
	*lang.Model
	names    *namer
	pieces   []piece
	warnings []string

	choice  string   // the input that chooses the action; empty if there is no choice
	actions []string // its values
}

// A piece is a text, and then an expression if there is one.
type piece struct {
	text string
	expr *domain.Expr
}

// SMV returns a model in SMV. The choice of an action becomes an input, and the
// goal and the environment go into a holdfast comment. The warnings say what SMV
// cannot express.
func SMV(ctx context.Context, m *lang.Model) (text string, warnings []string, err error) {
	w := &smvWriter{Model: m, names: newNamer(m.Problem)}
	p := m.Problem
	deadEnds, err := repeatedStates(ctx, p)
	if err != nil {
		return "", nil, err
	}
	w.nameActions(!deadEnds.IsFalse())
	w.header()
	w.variables()
	w.each("INIT ", p.Init)
	w.each("INVAR ", p.LegalStates())
	if err := w.transitions(ctx, deadEnds); err != nil {
		return "", nil, err
	}
	w.specifications()
	w.warnOfLosses()
	text, err = w.spell(ctx)
	return text, w.warnings, err
}

func (w *smvWriter) printf(format string, args ...any) {
	w.pieces = append(w.pieces, piece{text: fmt.Sprintf(format, args...)})
}

func (w *smvWriter) enclose(before string, e *domain.Expr, after string) {
	w.pieces = append(w.pieces, piece{before, e}, piece{text: after})
}

// each writes a line for each conjunct of e.
func (w *smvWriter) each(before string, e *domain.Expr) {
	for _, conjunct := range e.Conjuncts() {
		w.enclose(before, conjunct, "\n")
	}
}

func (w *smvWriter) nameActions(idle bool) {
	for i := range w.Problem.Actions {
		w.actions = append(w.actions, w.Problem.Actions[i].String())
	}
	if idle {
		w.actions = append(w.actions, "idle")
	}
	if len(w.actions) > 1 {
		w.choice = w.names.fresh("act")
		for i, name := range w.actions {
			w.actions[i] = w.names.fresh(name)
		}
	}
}

// among returns the condition that one of the given actions is taken.
func (w *smvWriter) among(actions []int) string {
	switch len(actions) {
	case len(w.actions):
		return "TRUE"
	case 1:
		return w.choice + " = " + w.actions[actions[0]]
	}
	names := make([]string, len(actions))
	for i, a := range actions {
		names[i] = w.actions[a]
	}
	return w.choice + " in {" + strings.Join(names, ", ") + "}"
}

func (w *smvWriter) header() {
	var theirs []int
	for i := range w.Problem.Actions {
		if w.Problem.Actions[i].Owner == domain.Environment {
			theirs = append(theirs, i)
		}
	}
	w.printf("MODULE main\n")
	if w.Problem.Goal != nil {
		goal := w.names.fresh("goal")
		w.printf("-- holdfast: --goal %s\n", goal)
		w.enclose("DEFINE "+goal+" := ", w.Problem.Goal, ";\n")
	}
	if theirs != nil {
		environment := w.names.fresh("environment")
		w.printf("-- holdfast: --env-when %s\nDEFINE %[1]s := %s;\n", environment, w.among(theirs))
	}
}

func (w *smvWriter) variables() {
	if w.choice != "" {
		w.printf("IVAR %s : {%s};\n", w.choice, strings.Join(w.actions, ", "))
	}
	for _, v := range slices.Concat(w.Problem.Inputs, w.Problem.Fluents) {
		section, name, remark := "VAR", w.names.variables[v], ""
		if v.IsInput() {
			section = "IVAR"
		}
		if name != v.String() {
			// A colon is dropped, so that no name can turn the remark into a holdfast comment.
			remark = "  -- " + strings.ReplaceAll(formula.Label(v.Name, v.Args), ":", " ")
		}
		w.printf("%s %s : %s;%s\n", section, name, w.typeOf(v), remark)
	}
	for _, d := range w.Problem.Definitions {
		if d.Expr.Op() != domain.OpConst {
			w.enclose("DEFINE "+w.names.fresh(d.String())+" := ", d.Expr, ";\n")
		}
	}
}

func (w *smvWriter) typeOf(v *domain.Var) string {
	switch t := v.Type; {
	case v.Values != nil:
		values := make([]string, len(v.Values))
		for i, value := range v.Values {
			values[i] = w.names.value(value)
		}
		return "{" + strings.Join(values, ", ") + "}"
	case t.Kind == domain.Bool:
		return "boolean"
	case t.Kind == domain.Int:
		return fmt.Sprintf("%d..%d", t.Lo, t.Hi)
	case t.Signed:
		return fmt.Sprintf("signed word[%d]", t.Width)
	}
	return fmt.Sprintf("unsigned word[%d]", v.Type.Width)
}

func (w *smvWriter) transitions(ctx context.Context, deadEnds *domain.Expr) error {
	p := w.Problem
	if len(w.actions) == 0 {
		w.printf("TRANS FALSE\n")
		return nil
	}
	when := func(action int) string {
		if w.choice == "" {
			return "TRANS "
		}
		return "TRANS " + w.among([]int{action}) + " -> "
	}
	changers := make([][]int, len(p.Fluents))
	for i := range p.Actions {
		a := &p.Actions[i]
		step, err := relation(ctx, a)
		if err != nil {
			return err
		}
		if w.choice == "" {
			w.each(when(i), step)
		} else {
			w.enclose(when(i), domain.And(step.Conjuncts()...), "\n")
		}
		for _, v := range a.Changed() {
			changers[v.Index()] = append(changers[v.Index()], i)
		}
	}
	if !deadEnds.IsFalse() {
		idle := []*domain.Expr{deadEnds}
		for _, v := range p.Inputs {
			idle = append(idle, v.Is(v.Decode(0)))
		}
		w.enclose("-- A state without a move repeats.\n"+when(len(p.Actions)), domain.And(idle...), "\n")
	}
	for i, v := range p.Fluents {
		if len(changers[i]) == 0 {
			w.enclose("TRANS ", keeps(v), "\n")
		} else if len(changers[i]) < len(w.actions) {
			w.enclose("TRANS ", keeps(v), " | "+w.among(changers[i])+"\n")
		}
	}
	return nil
}

func (w *smvWriter) warnOfLosses() {
	p := w.Problem
	if len(p.Fairness) > 0 {
		w.warnings = append(w.warnings, "SMV cannot state fairness over outcomes or qualitative counters, so these are left out")
	}
	if p.Limit != nil {
		w.warnings = append(w.warnings, fmt.Sprintf("SMV cannot state the limit; solve with -k %d", *p.Limit))
	}
	if p.HasCosts {
		w.warnings = append(w.warnings, "SMV cannot state the costs of actions, so these are left out")
	}
}

func (w *smvWriter) spell(ctx context.Context) (string, error) {
	var roots []*domain.Expr
	for _, p := range w.pieces {
		if p.expr != nil {
			roots = append(roots, p.expr)
		}
	}
	printer := formula.Printer{Domain: &w.Problem.Domain, Name: w.names.of}
	ticker := limit.NewTicker(ctx)
	var shared, text strings.Builder
	for i, e := range sharedParts(roots) {
		name := w.names.fresh(fmt.Sprint("_", i+1))
		fmt.Fprintf(&shared, "DEFINE %s := %s;\n", name, printer.Format(e))
		w.names.parts[e] = name
	}
	for _, p := range w.pieces {
		if err := ticker.Tick(); err != nil {
			return "", err
		}
		text.WriteString(p.text)
		if p.expr != nil {
			text.WriteString(printer.Format(p.expr))
		}
	}
	if len(w.names.strays) > 0 {
		fmt.Fprintf(&text, "CONSTANTS %s;\n", strings.Join(w.names.strays, ", "))
	}
	return text.String() + shared.String(), nil
}
