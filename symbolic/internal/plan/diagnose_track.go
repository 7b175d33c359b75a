package plan

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A configuration is a state together with the live registers of its stage.

// A stage holds what is known of one stage before anything is observed.
type stage struct {
	step *relation.Relation // to the next stage; nil at the last

	gate                   bdd.BDD
	stored, released, live bdd.VarSet

	intended bdd.BDD // the configurations that the intended trajectories are in
	onTrack  bdd.BDD // their states
}

// enter takes states, with the registers of the stage before, to configurations.
func (s *stage) enter(arrivals bdd.BDD) bdd.BDD { return arrivals.AndExists(s.gate, s.released) }

// arrivals is the inverse of enter.
func (s *stage) arrivals(configurations bdd.BDD) bdd.BDD {
	return configurations.AndExists(s.gate, s.stored)
}

// A specialisation is a problem that has only the actions of a plan and of the environment, one
// for each distinct action and inputs. With its inputs written in, a step is a small
// relation even where the action that it instantiates is a huge one.
type specialisation struct {
	*domain.Problem
	ways     [][]int // the actions that take each of [backend.Background.Steps]
	original []int   // by action, the one it instantiates
}

func (p specialisation) exogenous() []int { return p.ways[len(p.ways)-1] }

func specialise(b *backend.Background) specialisation {
	p := specialisation{Problem: b.Problem.Clone(), ways: make([][]int, len(b.Plan)+1)}
	p.Actions, p.Fairness = nil, nil
	known := make(map[string][]int)
	for t, step := range b.Steps() {
		key := fmt.Sprint(step.Actions, step.Inputs)
		if known[key] == nil {
			for _, i := range step.Actions {
				known[key], p.original = append(known[key], len(p.Actions)), append(p.original, i)
				p.Actions = append(p.Actions, instantiate(b.Problem.Actions[i], step.Inputs))
			}
		}
		p.ways[t] = known[key]
	}
	return p
}

func instantiate(a domain.Action, inputs map[*domain.Var]domain.Value) domain.Action {
	fix := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if value, ok := inputs[leaf.Var()]; ok {
			return domain.Const(leaf.Type(), value)
		}
		return leaf
	})
	a.Pre, a.Constraints = fix(a.Condition()), fix(domain.And(a.Constraints...)).Conjuncts()
	if a.Effect != nil {
		a.Effect = rewriteEffect(*a.Effect, fix)
	}
	return a
}

func rewriteEffect(e domain.Effect, rewrite func(*domain.Expr) *domain.Expr) *domain.Effect {
	if e.Expr != nil {
		e.Expr = rewrite(e.Expr)
	}
	e.Parts = slices.Clone(e.Parts)
	for i, part := range e.Parts {
		e.Parts[i] = rewriteEffect(*part, rewrite)
	}
	return &e
}

// lay computes the stages: backwards what can still end as intended, and then
// forwards what of that can also be reached from some legal state.
func (m *monitor) lay(duties []duty) {
	m.stages = make([]stage, len(duties))
	compiler := m.NewCompiler()
	for t, c := range duties {
		m.stages[t] = stage{
			gate:   compiler.Compile(domain.And(c.gate...)).And(m.Valid(c.stored...)),
			stored: m.Bits(c.stored...), released: m.Bits(c.released...), live: m.Bits(c.live...),
		}
		if t < len(m.plan) {
			m.stages[t].step = m.Actions(m.steps.ways[t]...)
		}
	}
	if ways := m.steps.exogenous(); ways != nil {
		m.exogenous = m.Actions(ways...)
	}
	last := len(m.stages) - 1
	m.stages[last].intended = m.States(m.Problem.Goal)
	for t := last - 1; t >= 0; t-- {
		m.Report("intended trajectories", last-t)
		m.stages[t].intended = m.retreat(t, m.stages[t+1].intended)
	}
	arrivals := m.Legal()
	for t := range m.stages {
		m.Report("intended trajectories", last+t)
		s := &m.stages[t]
		s.intended = s.intended.And(s.enter(arrivals))
		s.onTrack = s.intended.Exists(s.live)
		if t < last {
			arrivals = s.step.Image(s.intended)
		}
	}
}

// retreat returns the configurations of stage t that may lead to some of the next.
func (m *monitor) retreat(t int, next bdd.BDD) bdd.BDD {
	return m.stages[t].step.Preimage(m.stages[t+1].arrivals(next))
}

// proceed returns the configurations after stage t to which some of it may lead.
func (m *monitor) proceed(t int, now bdd.BDD) bdd.BDD {
	return m.stages[t+1].enter(m.stages[t].step.Image(now))
}
