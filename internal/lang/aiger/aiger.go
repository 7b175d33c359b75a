// Package aiger reads circuits in AIGER as models: a latch is a fluent, and the one action is a tick of the clock.
//
// A bad state becomes an invariant, and so does an output if there is no other property. A constraint is a
// precondition of the tick. A justice property becomes the LTL formula that no fair run meets all its literals for ever.
package aiger

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Controllable starts the name of each input that the agent sets, in the games of SYNTCOMP.
const Controllable = "controllable_"

// Read reads a circuit as it is.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	if len(files) > 1 {
		return nil, &domain.InputError{File: files[1].Name, Message: "a circuit is one file"}
	}
	c, err := aig.Parse(ctx, files[0].Name, files[0].Text)
	if err != nil {
		return nil, err
	}
	r := &reader{
		Model: &lang.Model{Problem: &domain.Problem{}, Circuit: c, Literals: make(map[string]aig.Lit)},
		wires: map[aig.Lit]*domain.Expr{aig.False: domain.False()}, gates: make(map[aig.Lit]aig.Gate), names: make(map[string]bool),
	}
	r.declare()
	if err := limit.Each(ctx, len(c.Gates), func(i int) { r.define(c.Gates[i]) }); err != nil {
		return nil, err
	}
	r.tick()
	r.specify()
	return r.Model, nil
}

type reader struct {
	*lang.Model
	wires map[aig.Lit]*domain.Expr
	gates map[aig.Lit]aig.Gate
	names map[string]bool
}

// name returns that of the symbol table, or else the label of the file, lengthened until it is new.
func (r *reader) name(symbol string, kind rune, index int) string {
	name := cmp.Or(strings.ReplaceAll(symbol, `"`, "'"), fmt.Sprintf("%c%d", kind, index))
	for r.names[name] {
		name += fmt.Sprintf("_%c%d", kind, index)
	}
	r.names[name] = true
	return name
}

func (r *reader) declare() {
	for i, s := range r.Circuit.Inputs {
		v := r.Problem.AddInput(domain.Var{Name: r.name(s.Name, 'i', i)})
		r.wires[s.Lit], r.Literals[v.Name] = v.Expr(), s.Lit
	}
	var resets []*domain.Expr
	for i, l := range r.Circuit.Latches {
		v := r.Problem.AddFluent(domain.Var{Name: r.name(l.Name, 'l', i)})
		r.wires[l.Lit], r.Literals[v.Name] = v.Expr(), l.Lit
		if l.Reset != l.Lit {
			resets = append(resets, domain.Eq(r.wires[l.Lit], r.value(l.Reset)))
		}
	}
	r.Problem.Init = domain.And(resets...)
}

func (r *reader) value(l aig.Lit) *domain.Expr {
	e, known := r.wires[l]
	if !known {
		e = domain.Not(r.wires[l.Not()])
		r.wires[l] = e
	}
	return e
}

// define translates a gate. Three that make a choice or an equation become one, which shows what the circuit means.
func (r *reader) define(g aig.Gate) {
	r.gates[g.Lit.Not()] = g
	r.wires[g.Lit] = domain.And(r.value(g.Left), r.value(g.Right))
	a, isNand := r.gates[g.Left]
	b, isNandToo := r.gates[g.Right]
	if !isNand || !isNandToo {
		return
	}
	for _, x := range [][2]aig.Lit{{a.Left, a.Right}, {a.Right, a.Left}} {
		for _, y := range [][2]aig.Lit{{b.Left, b.Right}, {b.Right, b.Left}} {
			switch {
			case x[0] != y[0].Not():
			case x[1] == y[1].Not():
				r.wires[g.Lit] = domain.Eq(r.value(x[0]), r.value(y[1]))
			default:
				r.wires[g.Lit] = domain.Ite(r.value(x[0]), r.value(x[1].Not()), r.value(y[1].Not()))
			}
		}
	}
}

func (r *reader) tick() {
	p := r.Problem
	a := domain.Action{Name: "step", Changes: slices.Clone(p.Fluents)}
	for i, l := range r.Circuit.Latches {
		a.Constraints = append(a.Constraints, domain.Eq(p.Fluents[i].Next(), r.value(l.Next)))
	}
	var constraints []*domain.Expr
	for _, s := range r.Circuit.Constraints {
		constraints = append(constraints, r.value(s.Lit))
	}
	a.Pre = domain.And(constraints...)
	p.Actions = []domain.Action{a}
}

// atom gives a literal a name that formulas can use.
func (r *reader) atom(s aig.Signal, kind rune, index int) *ctl.Formula {
	e := r.value(s.Lit)
	if e.Var() != nil && e.Var().Name == s.Name {
		return &ctl.Formula{Expr: e, Text: formula.Quote(s.Name)}
	}
	name := r.name(s.Name, kind, index)
	r.Problem.Definitions = append(r.Problem.Definitions, domain.Definition{Name: name, Expr: e})
	return &ctl.Formula{Expr: e, Text: formula.Quote(name)}
}

func (r *reader) specify() {
	c := r.Circuit
	var bad []*domain.Expr
	never := func(atom *ctl.Formula, name string) {
		bad = append(bad, atom.Expr)
		// A bad state counts only at a step that meets the constraints.
		f := &ctl.Formula{Expr: domain.Not(domain.And(r.Problem.Actions[0].Pre, atom.Expr)), Text: "!" + atom.Text}
		r.Specs = append(r.Specs, backend.Spec{Kind: backend.Invariant, Name: name, Text: f.Text, Formula: f})
	}
	for i, s := range c.Outputs {
		if atom := r.atom(s, 'o', i); len(c.Bad)+len(c.Justice) == 0 {
			never(atom, fmt.Sprint("o", i))
		}
	}
	for i, s := range c.Bad {
		never(r.atom(s, 'b', i), fmt.Sprint("b", i))
	}
	r.Bad = domain.Or(bad...)
	for _, s := range c.Fairness {
		r.Fairness.Justice = append(r.Fairness.Justice, r.value(s.Lit))
	}
	for i, j := range c.Justice {
		f := &ctl.Formula{Expr: domain.False(), Text: "FALSE"}
		for k, l := range j.Lits {
			atom := r.atom(aig.Signal{Lit: l, Name: fmt.Sprintf("%s_%d", cmp.Or(j.Name, fmt.Sprint("j", i)), k)}, 'j', i)
			stops := unary(ctl.Eventually, "F ", unary(ctl.Always, "G ", unary(ctl.Not, "!", atom)))
			if k > 0 {
				stops = &ctl.Formula{Op: ctl.Or, Args: []*ctl.Formula{f, stops}, Text: f.Text + " | " + stops.Text}
			}
			f = stops
		}
		r.Specs = append(r.Specs, backend.Spec{Kind: backend.LTL, Name: fmt.Sprint("j", i), Text: f.Text, Formula: f})
	}
}

func unary(op ctl.Op, spelling string, f *ctl.Formula) *ctl.Formula {
	return &ctl.Formula{Op: op, Args: []*ctl.Formula{f}, Text: spelling + f.Text}
}
