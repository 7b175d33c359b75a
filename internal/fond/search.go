// Package fond finds policies by heuristic search, touching only the states
// that one policy needs. It is sound, complete for the kinds weak and strong-cyclic,
// and gives the same answer on every run. It knows no BDD and no file format.
//
// A weak plan is regressed to partial states, which become the nodes of a
// controller. Every other outcome along the plan must then lead to a node too,
// by a further plan if need be. An outcome from which there is no plan is a dead
// end: it is generalised to a partial state, and the actions that risk it get
// guards that the heuristic respects.
package fond

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// ErrUnsupported means that a question is one for another solver.
var ErrUnsupported = fmt.Errorf("%w: it is not one for heuristic search", schedule.ErrGaveUp)

// A Result is the answer to a question.
type Result struct {
	Wins bool

	// Policy is set if Wins. Its rules are conjunctions of literals, and are
	// inductive: every outcome of a rule that counts implies the goal or a rule,
	// and some outcome (if it is strong, each) implies the goal or an earlier rule.
	Policy *rules.Policy

	// Defeat is set unless Wins.
	Defeat *Defeat

	Stats Stats
}

// Stats counts the work that an answer took.
type Stats struct {
	Searches, Evaluations int
	Nodes, DeadEnds       int
}

// Supports reports whether the question has the form that [Solve] needs: weak,
// strong or strong-cyclic, with fluents that are 0 or 1 and all legal, and with actions
// of the agent that are effects without inputs.
func Supports(p *domain.Problem, kind backend.Kind) bool {
	return (kind == backend.Weak || kind == backend.Strong || kind == backend.StrongCyclic) &&
		p.Goal != nil && len(p.Inputs) == 0 && p.LegalStates().IsTrue() &&
		!slices.ContainsFunc(p.Fluents, func(v *domain.Var) bool { return v.LastCode() != 1 || v.Decode(0) != 0 || v.Decode(1) != 1 }) &&
		!slices.ContainsFunc(p.Actions, func(a domain.Action) bool {
			return a.Owner == domain.Agent && len(a.Changes)+len(a.Constraints) > 0
		})
}

// Solve decides whether a policy of the given kind exists. It returns
// [ErrUnsupported] unless [Supports] holds, and also if a condition uses
// arithmetic, if an action has very many outcomes, or if it can neither find nor
// refute a strong policy.
func Solve(ctx context.Context, p *domain.Problem, kind backend.Kind) (*Result, error) {
	return solve(ctx, p, kind, tuning.Planner)
}

func solve(ctx context.Context, p *domain.Problem, kind backend.Kind, b tuning.PlannerBudgets) (*Result, error) {
	if !Supports(p, kind) {
		return nil, ErrUnsupported
	}
	progress.Report(ctx, progress.Event{Phase: "search"})
	t, err := compile(ctx, p)
	if err != nil {
		return nil, err
	}
	t.PlannerBudgets = b
	if kind == backend.Weak {
		t.determinise()
	}
	t.dropIrrelevant(kind != backend.Strong)
	g, err := newGraph(ctx, t)
	if err != nil {
		return nil, err
	}
	return newPlanner(ctx, t, g, kind).answer()
}

func (p *planner) answer() (*Result, error) {
	roots, loser, err := p.coverStarts()
	if err != nil {
		return nil, err
	}
	if loser != nil {
		defeat, err := p.defeat(loser)
		if err != nil {
			return nil, err
		}
		return &Result{Defeat: defeat, Stats: p.stats()}, nil
	}
	nodes, acyclic := postorder(roots)
	if p.kind != backend.Strong {
		slices.SortStableFunc(nodes, func(a, b *node) int { return int(a.depth - b.depth) })
	} else if !acyclic {
		if nodes, err = p.searchAcyclic(); err != nil {
			return nil, err
		}
	}
	policy := rules.NewRules(p.problem, rules.Header{Kind: p.kind}, p.rules(nodes))
	return &Result{Wins: true, Policy: policy, Stats: p.stats()}, nil
}

// coverStarts returns closed nodes that together cover the initial states, or else one that loses.
func (p *planner) coverStarts() (roots []*node, loser domain.State, err error) {
	for starts := newStarts(p.ctx, p.problem); ; {
		start, err := starts.next()
		if start == nil {
			return roots, nil, err
		}
		root, err := p.closure(p.project(start))
		if root == nil {
			return nil, start, err
		}
		roots = append(roots, root)
		starts.exclude(root.cube)
	}
}

func (p *planner) stats() Stats {
	return Stats{Searches: p.searches, Evaluations: p.relaxed.evaluations, Nodes: len(p.nodes), DeadEnds: p.dead.count()}
}
