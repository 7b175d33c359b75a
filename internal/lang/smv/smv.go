// Package smv reads the input language of NuSMV 2. Parsing gives modules;
// declaring expands their instances into one table of full names; building
// compiles the assignments and constraints into actions. It knows no backend:
// an error that takes a solver to find is left as an obligation.
package smv

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A reader holds a model while its modules are expanded and compiled.
type reader struct {
	log      *source.Log
	ended    func() error // says why the context has ended, if it has
	stopped  error        // the context has ended, or a limit is reached
	model    *lang.Model
	problem  *domain.Problem
	compiler *term.Compiler

	unquoted  map[string]bool // the names and constants that are declared without quotes, in any module
	modules   map[string]*module
	entities  map[string]*entity // by full name
	declared  []*entity          // in order
	constants map[string]term.Term
	items     []placed // assignments, constraints, specifications and definitions in other instances

	processes      []*instance             // main comes first
	selector       *domain.Var             // says which process runs, if there are several
	processSymbols map[string]*domain.Expr // the values of the selector, by full name
	frozen         map[*domain.Var]bool

	assignments []assignment
	assigned    map[*domain.Var][]assignment

	initial, legal term.Conjunction
	transition     []*domain.Expr
	specNames      map[string]bool
}

// Read reads a model whose modules are in the given files.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	problem := &domain.Problem{}
	r := &reader{
		log: &source.Log{}, ended: func() error { return limit.Check(ctx) }, model: &lang.Model{Problem: problem}, problem: problem,
		unquoted: map[string]bool{}, processSymbols: map[string]*domain.Expr{},
		modules: map[string]*module{}, entities: map[string]*entity{}, constants: map[string]term.Term{},
		frozen: map[*domain.Var]bool{}, assigned: map[*domain.Var][]assignment{}, specNames: map[string]bool{},
	}
	r.compiler = &term.Compiler{Domain: &problem.Domain, Log: r.log, Legacy: true, Proceed: r.proceed}
	stages := []func(){
		func() { r.parse(files) },
		func() { r.declareMain(files[0]) },
		r.compile,
		r.checkCycles,
		r.buildActions,
	}
	for _, stage := range stages {
		stage()
		if r.stopped != nil {
			return nil, r.stopped
		}
		if r.log.Failed() {
			return nil, r.log.Err()
		}
	}
	r.model.Obligations, r.model.Warnings = r.obligations(), r.log.Warnings()
	return r.model, nil
}

// obligations returns those of the model, in which a frozen variable cannot differ from its next value.
func (r *reader) obligations() []lang.Obligation {
	freeze := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if r.frozen[leaf.Var()] {
			return leaf.Var().Expr()
		}
		return leaf
	})
	var all []lang.Obligation
	for _, o := range r.compiler.Obligations {
		explain := func(valueOf func(*domain.Expr) domain.Value) string {
			return o.Explain(func(e *domain.Expr) domain.Value { return valueOf(freeze(e)) })
		}
		all = append(all, lang.Obligation{Violation: freeze(o.Violation), At: o.At, Explain: explain})
	}
	return all
}

// proceed reports whether to go on with a long loop.
func (r *reader) proceed() bool {
	if r.stopped == nil {
		r.stopped = r.ended()
	}
	if r.stopped == nil && len(r.entities)+len(r.items) > limit.Fluents {
		r.stopped = limit.Exceeded("variables, definitions and constraints", limit.Fluents)
	}
	return r.stopped == nil && !r.log.Full()
}
