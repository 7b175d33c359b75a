// Package search finds weak and strong-cyclic policies by heuristic search,
// touching only the states that one policy needs. It is sound and complete, and
// gives the same answer on every run. It knows no BDD and no file format.
//
// A weak plan is regressed to partial states, which become the nodes of a
// controller. Every other outcome along the plan must then lead to a node too,
// by a further plan if need be. An outcome from which there is no plan is a dead
// end: it is generalised to a partial state, and the actions that risk it get
// guards that the heuristic respects.
package search

import (
	"context"
	"errors"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/control"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// ErrUnsupported means that a question is one for another solver.
var ErrUnsupported = errors.New("the question is not one for heuristic search")

// A Result is the answer to a question.
type Result struct {
	Wins bool

	// Policy is set if Wins. Its rules are conjunctions of literals, and are
	// inductive: every outcome of a rule that counts implies the goal or a rule,
	// and some outcome implies the goal or an earlier rule.
	Policy *control.Policy

	// Defeat is set unless Wins.
	Defeat *Defeat

	Stats Stats
}

// Stats counts the work that an answer took.
type Stats struct {
	Searches, Evaluations int
	Nodes, DeadEnds       int
}

// Supports reports whether the question has the form that [Solve] needs: weak
// or strong-cyclic, with Boolean fluents that are all legal, and with actions of
// the agent that are effects without inputs.
func Supports(p *domain.Problem, kind game.Kind) bool {
	return (kind == game.Weak || kind == game.StrongCyclic) &&
		p.Goal != nil && len(p.Inputs) == 0 && p.LegalStates().IsTrue() &&
		!slices.ContainsFunc(p.Fluents, func(v *domain.Var) bool { return v.Type.Kind != domain.Bool }) &&
		!slices.ContainsFunc(p.Actions, func(a domain.Action) bool {
			return a.Owner == domain.Agent && len(a.Changes)+len(a.Constraints) > 0
		})
}

// Solve decides whether a policy of the given kind exists. It returns
// [ErrUnsupported] unless [Supports] holds, and also if a condition uses
// arithmetic or an action has very many outcomes.
func Solve(ctx context.Context, p *domain.Problem, kind game.Kind) (*Result, error) {
	if !Supports(p, kind) {
		return nil, ErrUnsupported
	}
	progress.Report(ctx, progress.Event{Phase: "search"})
	t, err := compile(ctx, p)
	if err != nil {
		return nil, err
	}
	if kind == game.Weak {
		t.determinise()
	}
	t.dropIrrelevant()
	if err := limit.Check(ctx); err != nil {
		return nil, err
	}
	return newPlanner(ctx, t).solve(kind)
}

// solve covers the initial states one partial state at a time.
func (p *planner) solve(kind game.Kind) (*Result, error) {
	var roots []*node
	starts := newStarts(p.ctx, p.problem)
	for {
		start, err := starts.next()
		if err != nil {
			return nil, err
		}
		if start == nil {
			policy := control.NewRules(p.problem, control.Header{Kind: kind}, p.rules(roots))
			return &Result{Wins: true, Policy: policy, Stats: p.stats()}, nil
		}
		root, err := p.closure(p.project(start))
		if err != nil {
			return nil, err
		}
		if root == nil {
			defeat, err := p.defeat(start, kind)
			if err != nil {
				return nil, err
			}
			return &Result{Defeat: defeat, Stats: p.stats()}, nil
		}
		roots = append(roots, root)
		starts.exclude(root.cube)
	}
}

func (p *planner) stats() Stats {
	return Stats{Searches: p.searches, Evaluations: p.relaxed.evaluations, Nodes: len(p.nodes), DeadEnds: p.dead.count()}
}
