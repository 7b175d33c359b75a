package policyfile

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

func writeRules(out *bufio.Writer, p *rules.Policy) {
	fmt.Fprintf(out, "%s %d\n", rulesMark, rulesVersion)
	if p.Problem.Name != "" {
		fmt.Fprintf(out, "# model: %s\n", quote(p.Problem.Name))
	}
	if p.Kind != "" {
		fmt.Fprintf(out, "# kind: %s\n", p.Kind)
	}
	if p.K != nil {
		fmt.Fprintf(out, "# k: %d\n", *p.K)
	}
	for line := range RuleLines(p) {
		fmt.Fprintln(out, line)
	}
}

// RuleLines spells the rules of a policy as a rule file has them. One that was
// read with variables keeps its text, since no ground line says the same.
func RuleLines(p *rules.Policy) iter.Seq[string] {
	return func(yield func(string) bool) {
		w := newRuleWriter(p.Problem)
		for _, rule := range p.Rules {
			if !yield(w.rule(rule)) {
				return
			}
		}
	}
}

type ruleWriter struct {
	problem *domain.Problem
	printer *formula.Printer
	sole    bool // the agent has one action, so its inputs say it all
}

func newRuleWriter(p *domain.Problem) ruleWriter {
	return ruleWriter{problem: p, printer: &formula.Printer{Domain: &p.Domain}, sole: len(agentActions(p)) == 1}
}

// SpellMove spells a choice as a rule has it, with further settings that are spelt already.
func SpellMove(p *domain.Problem, c rules.Choice, further ...string) string {
	return newRuleWriter(p).move(c, further...)
}

func (w ruleWriter) rule(rule rules.Rule) string {
	if rule.At.File != nil && !strings.HasPrefix(squeeze(rule.At.Text()), conditionKey) {
		return rule.At.Text()
	}
	c := rule.Cases[0]
	when := "when " + w.printer.Format(c.When)
	if len(c.Do) == 0 {
		return when + " stop"
	}
	moves := make([]string, len(c.Do))
	for i, choice := range c.Do {
		moves[i] = w.move(choice)
	}
	return when + " do " + strings.Join(moves, ", ")
}

func (w ruleWriter) move(c rules.Choice, further ...string) string {
	name := nameOf(w.problem, c.Action, c.Name)
	var parts []string
	implied := impliedInputs(w.problem, c.Action)
	for _, s := range c.Settings {
		if s.Value.Op() == domain.OpConst && slices.Contains(implied, rules.Literal{Var: s.Input, Value: s.Value.Value()}) {
			continue
		}
		text := w.printer.Format(domain.Eq(s.Input.Expr(), s.Value))
		if s.Input.Name == name.Head && s.Value.IsTrue() {
			text += " = TRUE"
		}
		parts = append(parts, text)
	}
	parts = append(parts, further...)
	if len(parts) == 0 || !w.sole {
		parts = append([]string{formula.Label(name.Head, name.Args)}, parts...)
	}
	return strings.Join(parts, " & ")
}
