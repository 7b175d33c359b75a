// Package cplus reads definite action descriptions in the language C+, in the
// syntax of CCalc. It grounds the causal laws and takes their completion: the
// static laws give the legal states, and the others the constraints of one
// action whose inputs are the action constants. It solves nothing.
package cplus

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
)

const (
	maxObjects   = 1 << 20 // in a range
	maxMagnitude = 1 << 36 // of a number, so that no sum of contributions overflows

	// idle names the one action, and so the move in which no act is done.
	idle = "noop"
)

// Read returns the model that the files describe together. Its initial states
// and its goal are those of the first query that states these and nothing else;
// without such a query every state is initial and there is no goal.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	log, ticker := &source.Log{}, limit.NewTicker(ctx)
	d := &description{log: log, ticker: ticker, macros: macros{log: log}, read: make(map[string]bool)}
	for _, file := range files {
		if err := d.parse(file, 0); err != nil {
			return nil, err
		}
	}
	if log.Failed() {
		return nil, log.Err()
	}

	progress.Report(ctx, progress.Event{Phase: "grounding"})
	g := newGrounder(log, ticker)
	for _, phase := range []func(){
		func() { g.declareAll(d) },
		func() { g.declareAbnormalities(d.statements) },
		func() { g.eachInScope(d.statements, g.statement) },
		g.tieAttributes, g.complete, g.propagate,
	} {
		phase()
		switch {
		case g.err != nil:
			return nil, g.err
		case log.Failed():
			return nil, log.Err()
		}
	}
	if len(g.constants) == 0 {
		return nil, source.Errorf(files[0].Span(0, 0), "the description declares no constant that has an instance")
	}
	base := filepath.Base(files[0].Name)
	g.problem.Name = strings.TrimSuffix(base, filepath.Ext(base))
	return g.model(), nil
}

// A grounder holds the vocabulary of a description, and what its laws amount to so far.
type grounder struct {
	log    *source.Log
	ticker *limit.Ticker
	spent  int
	err    error // a limit, which ends the reading
	faulty bool  // the statement at hand has an error, which ends its grounding

	sorts     map[string]*sort
	objects   map[signature]*term // to the sort that declares it
	known     *set                // all objects
	variables map[string]*variable
	ranges    map[*term]*set // of the declarations of variables
	families  map[signature]*family
	constants []*constant

	problem            *domain.Problem
	next               func(*domain.Expr) *domain.Expr // moves a condition on fluents one stage on
	legal, constraints []*domain.Expr
	concurrency        []*domain.Expr // the precondition, since it ties no act to a particular other
	queries            []lang.Query
	labels             map[string]bool
	unlabelled         int
}

func newGrounder(log *source.Log, ticker *limit.Ticker) *grounder {
	boolean := &term{text: "boolean"}
	return &grounder{
		log: log, ticker: ticker,
		sorts:     map[string]*sort{"boolean": {members: setOf(falseObject, trueObject)}},
		objects:   map[signature]*term{{name: "true"}: boolean, {name: "false"}: boolean, {name: "none"}: {kind: operation, text: orNone, args: []*term{boolean}}},
		known:     setOf(),
		variables: make(map[string]*variable),
		ranges:    make(map[*term]*set),
		families:  make(map[signature]*family),
		labels:    make(map[string]bool),
		problem:   &domain.Problem{Init: domain.True()},
		next:      domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return leaf.Var().Next() }),
	}
}

func (g *grounder) errorf(at source.Span, format string, args ...any) {
	g.faulty = true
	g.log.Errorf(at, format, args...)
}

func (g *grounder) stopped() bool { return g.faulty || g.err != nil || g.log.Full() }

// spend accounts for one more instance of something, and reports whether to go on.
func (g *grounder) spend() bool {
	g.spent++
	if g.err == nil && g.spent > limit.GroundActions {
		g.err = limit.Exceeded("instances of laws", limit.GroundActions)
	}
	if g.err == nil {
		g.err = g.ticker.Tick()
	}
	return !g.stopped()
}

// declareAll reads the vocabulary, wherever it stands: objects may follow the laws about them.
func (g *grounder) declareAll(d *description) {
	each := func(keyword string, declare func(*term)) {
		for _, s := range d.statements {
			g.faulty = false
			if s.keyword == keyword {
				declare(s.subject)
			}
		}
	}
	each("sorts", func(items *term) { g.declareSorts(items) })
	if bound := d.macros.expand(d.macros.bodies[signature{name: "maxAdditive"}]); bound != nil && g.sorts["afValue"] == nil {
		values := &term{kind: operation, text: "..", args: []*term{{kind: numeral}, bound}, at: bound.at}
		g.sorts["afValue"] = &sort{items: []*term{values}}
	}
	each("objects", g.declareObjects)
	each("sorts", func(items *term) {
		items.walk(func(t *term) {
			if t.kind == name && !g.log.Failed() {
				g.gather(t.text, t.at, 0)
			}
		})
	})
	if g.log.Failed() {
		return
	}
	for _, sortName := range slices.Sorted(maps.Keys(g.sorts)) {
		if members := g.sorts[sortName].members; members != nil && sortName != "boolean" {
			g.known.add(members.objects...)
			g.problem.Sorts = append(g.problem.Sorts, domain.Sort{Name: sortName, Objects: spell(members.objects)})
		}
	}
	each("constants", g.declareConstants)
}

func (g *grounder) statement(s *statement) {
	if s.keyword == "query" {
		g.query(s)
	} else {
		g.law(s)
	}
}

func (g *grounder) model() *lang.Model {
	p := g.problem
	step := domain.Action{Name: idle, Pre: domain.And(g.concurrency...), Constraints: g.constraints}
	for g.families[signature{name: step.Name}] != nil {
		step.Name += "_"
	}
	for _, c := range g.constants {
		if c.class == simple || c.class == determined {
			step.Changes = append(step.Changes, c.v)
		}
	}
	p.Actions, p.Legal = []domain.Action{step}, domain.And(g.legal...)
	for _, q := range g.queries {
		if from, to, ok := q.Ends(); ok {
			p.Init, p.Goal = from, to
			break
		}
	}
	return &lang.Model{Problem: p, Queries: g.queries, Warnings: g.log.Warnings()}
}
