// Package codegen writes a policy as one source file in Go, C or Python, which offers in
// every state the moves that the policy does, in the same order.
//
// Rules become functions. A rule with variables is held as its ground cases, and two passes
// give it its shape back. The first tests once what neighbouring cases have in common. The
// second is loop rerolling: a run of statements that differ only in objects which count up
// becomes a loop, and such a run of operands becomes a quantifier. Neither pass reads the
// text of the rule, so its meaning is defined in one place, by the reader of policies.
//
// A decision diagram becomes a table of nodes, with a few lines that walk it.
//
// All of that is done once, on a [program]. A language is a [dialect], which spells its
// terms, and a template. A name from the model reaches the file in three ways only: reduced
// to an identifier by a [namer], escaped by the dialect's quote, or escaped by [comment].
package codegen

import (
	"context"
	"fmt"
	"strings"
	"text/template"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// DefaultName is the Go package, and the start of every name in C, unless another is given.
const DefaultName = "policy"

// A Language returns the source of a policy, under a name that [CheckName] accepts.
type Language func(ctx context.Context, p *rules.Policy, name string) (string, error)

// A program is a policy in the form that all languages share. Its templates read it.
type program struct {
	*layout
	Name  string
	Claim string // what the policy was made for, if it says

	Shared  []*term // computed in this order, before any decision
	Rules   []rule
	Diagram *diagram

	// Repeats says that one decision may come upon a move twice.
	Repeats bool

	// Calls holds the helper functions that some term calls.
	Calls map[string]bool
}

func newProgram(ctx context.Context, p *rules.Policy, name string, style style) (*program, error) {
	prog := &program{layout: newLayout(p.Problem, style), Name: name, Claim: claim(p.Header), Calls: map[string]bool{}}
	l := newLowering(prog, limit.NewTicker(ctx))
	if p.Diagram != nil {
		return prog, l.addDiagram(p.Diagram)
	}
	return prog, l.addRules(p)
}

func claim(h rules.Header) string {
	if h.K != nil {
		return fmt.Sprintf("%s with k = %d", h.Kind, *h.K)
	}
	return string(h.Kind)
}

// render executes the text of a template on the program of a printer.
func render(text string, p *printer, own template.FuncMap) (string, error) {
	funcs := template.FuncMap{"comment": comment, "quote": p.quote, "type": p.typeName, "expr": p.expression, "body": p.body}
	t, err := template.New("").Funcs(funcs).Funcs(own).Parse(text)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, p.program)
	return out.String(), err
}
