package cplus

import (
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
)

// unlabelled is the label of the first query that has none. The next is unlabelled2.
const unlabelled = "unlabelled"

// maxStage bounds the stages that a query names, since a search keeps a layer for each.
const maxStage = 1_000_000

func (g *grounder) query(s *statement) {
	q := lang.Query{Query: backend.Query{MaxSteps: backend.Unbounded}}
	for _, item := range s.subject.list(";") {
		switch {
		case item.is("::") && item.args[0].isWord("label"):
			q.Label = item.args[1].text
			if item.args[1].kind != name {
				q.Label = strconv.Itoa(int(g.integer(item.args[1])))
			}
			if g.labels[q.Label] {
				g.errorf(item.args[1].at, "another query has the label %s", q.Label)
			}
		case item.is("::") && item.args[0].isWord("maxstep"):
			q.MinSteps, q.MaxSteps = g.lengths(item.args[1])
		case item.is(":"):
			q.Conditions = append(q.Conditions, g.conditions(g.stamp(item.args[0]), item.args[1])...)
		case !item.is("::") && g.classes(item) == rigid:
			q.Conditions = append(q.Conditions, g.conditions(backend.Condition{}, item)...)
		default:
			g.errorf(item.at, `expected "label :: name", "maxstep :: 1..5", or a condition with its stage, as in "0: p"`)
		}
	}
	for q.Label == "" || g.labels[q.Label] && !g.faulty {
		g.unlabelled++
		if g.unlabelled == 1 {
			q.Label = unlabelled
		} else {
			q.Label = unlabelled + strconv.Itoa(g.unlabelled)
		}
	}
	g.labels[q.Label] = true
	g.queries = append(g.queries, q)
	if q.Least() > q.MaxSteps {
		g.log.Warnf(s.at, "query %s names a stage beyond its maxstep, so it has no solution", q.Label)
	}
}

func (g *grounder) lengths(t *term) (least, most int) {
	switch {
	case t.isWord("any"):
		return 0, backend.Unbounded
	case !t.is(".."):
		n := g.stage(t)
		return n, n
	case slices.ContainsFunc([]string{"infinity", "inf"}, t.args[1].isWord):
		return g.stage(t.args[0]), backend.Unbounded
	}
	least, most = g.stage(t.args[0]), g.stage(t.args[1])
	if least > most {
		g.errorf(t.at, "this range of lengths is empty")
	}
	return least, most
}

func (g *grounder) stage(t *term) int {
	n := g.integer(t)
	if n < 0 || n > maxStage {
		g.errorf(t.at, "a stage is between 0 and %d", maxStage)
	}
	return int(n)
}

// stamp reads what precedes the colon of a condition: a stage, maxstep or maxstep-N.
func (g *grounder) stamp(t *term) backend.Condition {
	switch {
	case t.isWord("maxstep"):
		return backend.Condition{FromEnd: true}
	case t.is("-") && t.args[0].isWord("maxstep"):
		return backend.Condition{FromEnd: true, Stage: g.stage(t.args[1])}
	case g.variable(t) != nil:
		g.errorf(t.at, "a variable as a time stamp is not supported")
		return backend.Condition{}
	}
	return backend.Condition{Stage: g.stage(t)}
}

// conditions returns the conjuncts of all instances of a formula, under a stamp.
func (g *grounder) conditions(stamp backend.Condition, t *term) (all []backend.Condition) {
	if stamp.FromEnd && stamp.Stage == 0 && g.classes(t)&action != 0 {
		g.errorf(t.at, "no action is done at maxstep; the last one is at maxstep-1")
	}
	g.instances([]*term{t}, nil, func() {
		for _, stamp.Expr = range g.formula(t).Conjuncts() {
			all = append(all, stamp)
		}
	})
	stamp.Expr = domain.True()
	if len(all) == 0 {
		return []backend.Condition{stamp}
	}
	return all
}
