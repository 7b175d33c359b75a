package policyfile

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// writeDiagram writes plain ASCII with single blanks, so that the checksum
// survives any re-encoding of the text.
func writeDiagram(out *bufio.Writer, p *rules.Policy) {
	sum := sha256.New()
	w := diagramWriter{Writer: bufio.NewWriter(io.MultiWriter(out, sum)), problem: p.Problem, numbers: map[*domain.Var]int{}}
	fmt.Fprintf(w, "%s %d\nmodel %s %s\n", diagramMark, diagramVersion, quote(p.Problem.Name), fingerprint(p.Problem))
	if p.Kind != "" {
		fmt.Fprintf(w, "kind %s\n", p.Kind)
	}
	if p.K != nil {
		fmt.Fprintf(w, "k %d\n", *p.K)
	}
	for _, t := range p.Diagram.Tests {
		w.test(t)
	}
	for _, n := range p.Diagram.Nodes[rules.Yes+1:] {
		fmt.Fprintf(w, "%d %d %d\n", n.Test, n.Low, n.High)
	}
	for _, root := range p.Diagram.Roots {
		fmt.Fprintf(w, "action %d %s\n", root.Node, quoteName(nameOf(p.Problem, root.Action, root.Name)))
	}
	_ = w.Flush() // out keeps the error
	fmt.Fprintf(out, "sha256 %x\n", sum.Sum(nil))
}

type diagramWriter struct {
	*bufio.Writer
	problem *domain.Problem
	numbers map[*domain.Var]int
}

func (w diagramWriter) test(t rules.Test) {
	if t.Var != nil {
		fmt.Fprintf(w, "bit %d %d\n", w.declare(t.Var), t.Bit)
		return
	}
	line := []byte("any")
	for _, l := range t.Any {
		line = fmt.Appendf(line, " %d %s", w.declare(l.Var), quote(w.problem.FormatValue(l.Var.Type, l.Value)))
	}
	fmt.Fprintf(w, "%s\n", line)
}

// declare returns the number of a variable, and writes its line if it is new.
func (w diagramWriter) declare(v *domain.Var) int {
	if _, ok := w.numbers[v]; !ok {
		w.numbers[v] = len(w.numbers)
		fmt.Fprintf(w, "%s %s %s\n", role(v), typeName(v), quoteName(rules.Name{Head: v.Name, Args: v.Args}))
	}
	return w.numbers[v]
}

func nameOf(p *domain.Problem, action int, missing rules.Name) rules.Name {
	if action == rules.Missing {
		return missing
	}
	return rules.Name{Head: p.Actions[action].Name, Args: p.Actions[action].Args}
}

// quote escapes blanks too, so that a line splits at its blanks.
func quote(text string) string { return strings.ReplaceAll(strconv.QuoteToASCII(text), " ", `\x20`) }

func quoteName(name rules.Name) string {
	words := []string{quote(name.Head)}
	for _, arg := range name.Args {
		words = append(words, quote(arg))
	}
	return strings.Join(words, " ")
}

func role(v *domain.Var) string {
	if v.IsInput() {
		return "input"
	}
	return "fluent"
}

const booleanType = "boolean"

// typeName says all that the meaning of a test on v depends on.
func typeName(v *domain.Var) string {
	switch t := v.Type; {
	case t.Kind == domain.Bool:
		return booleanType
	case v.Values != nil:
		return "enum"
	case t.Kind == domain.Int:
		return fmt.Sprintf("%d..%d", t.Lo, t.Hi)
	case t.Signed:
		return fmt.Sprintf("signed%d", t.Width)
	default:
		return fmt.Sprintf("unsigned%d", t.Width)
	}
}

// fingerprint identifies the names that a model declares, in any order. It leaves
// out what a later release may ground differently, and the actions and the goal,
// so that a stored policy can be checked against a model whose behaviour was edited.
// It is part of version 1 of the format.
func fingerprint(p *domain.Problem) string {
	var names []string
	for _, schema := range p.Predicates {
		names = append(names, fmt.Sprintf("predicate %q %d", schema.Name, len(schema.Sorts)))
	}
	for _, sort := range p.Sorts {
		for _, object := range sort.Objects {
			names = append(names, fmt.Sprintf("object %q", object))
		}
	}
	if len(p.Predicates) == 0 {
		for _, v := range slices.Concat(p.Fluents, p.Inputs) {
			variable := fmt.Sprintf("%s %s %q", role(v), typeName(v), v)
			names = append(names, variable)
			for _, value := range v.Values {
				names = append(names, variable+" "+p.FormatValue(v.Type, value))
			}
		}
	}
	slices.Sort(names)
	sum := sha256.Sum256([]byte(strings.Join(slices.Compact(names), "\n")))
	return fmt.Sprintf("%x", sum[:8])
}
